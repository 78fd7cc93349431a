import { hostname, totalmem } from 'node:os';
import { io } from 'socket.io-client';
import { MODELS } from '../../domain/models/registry.ts';
import {
  HEARTBEAT_MS,
  WORKER_PROTOCOL_VERSION,
  WORKER_SOCKET_PATH,
  type Claim,
  type WorkerHello,
  type WorkerNews,
  type WorkerSettings,
} from '../../domain/worker-protocol.ts';
import { solverFor } from '../models/registry.ts';
import { openGpu } from '../webgpu/adapters.ts';
import { ServerFiles } from './files.ts';
import { HostedRun, type ServerSocket } from './hosted-run.ts';
import { TaskRunner } from './task-runner.ts';

/** Heartbeats without an answer, after which the server counts as gone. */
const MAX_UNANSWERED = 30;

export async function describeWorker(settings: WorkerSettings): Promise<WorkerHello> {
  const gpu = await openGpu();
  const { name, software, maxBufferBytes } = gpu.adapter;
  gpu.dispose();
  // WebGPU does not tell a card's memory. A software adapter's is the machine's.
  const machineBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const memoryBytes = settings.memoryBytes ?? (software ? machineBytes / 2 : machineBytes);
  return {
    protocol: WORKER_PROTOCOL_VERSION,
    host: hostname(),
    pid: process.pid,
    hasSlot: settings.hasSlot,
    adapter: { name, software, maxBufferBytes, memoryBytes },
    solvers: Object.fromEntries(MODELS.map(({ id }) => [id, solverFor(id).version])),
  };
}

/** Dials a server, and does as it says. It holds no run while the connection is down. */
export class Worker {
  private readonly socket: ServerSocket;
  private readonly files: ServerFiles;
  private readonly tasks: TaskRunner;
  private readonly runs = new Map<string, HostedRun>();
  private unanswered = 0;
  private isDraining = false;
  private hasComplained = false;

  constructor(
    private readonly settings: WorkerSettings,
    hello: WorkerHello,
    private readonly tell: (news: WorkerNews) => void,
  ) {
    this.files = new ServerFiles(settings);
    this.tasks = new TaskRunner(this.files);
    this.socket = io(new URL(settings.server).origin, {
      path: WORKER_SOCKET_PATH,
      transports: ['websocket'],
      auth: hello,
      extraHeaders: this.files.headers,
      reconnectionDelay: 500,
      reconnectionDelayMax: 3000,
    });
    this.socket.on('connect', () => {
      this.unanswered = 0;
      this.hasComplained = false;
      tell({ type: 'joined', adapter: hello.adapter.name });
    });
    this.socket.on('connect_error', (error) => void this.explain(error));
    this.socket.on('disconnect', () => this.startOver());
    this.takeOrders();
    setInterval(() => this.beat(), HEARTBEAT_MS);
  }

  /** Checkpoints and hands back every run. */
  async drain(): Promise<void> {
    this.isDraining = true;
    if (!this.socket.connected) return;
    this.socket.emit('draining');
    this.tasks.cancelAll();
    await Promise.all([...this.runs.values()].map((run) => run.handOver()));
    // Its answer shows that all before it has arrived.
    await this.socket.emitWithAck('heartbeat').catch(() => {});
  }

  private takeOrders(): void {
    const { socket, files, runs, tasks } = this;
    const host = { socket, files, onChange: (run: HostedRun) => this.changed(run) };
    const held = ({ runId, epoch }: Claim) =>
      runs.get(runId)?.claim.epoch === epoch ? runs.get(runId) : undefined;

    socket.on('load', (assignment) => {
      if (this.isDraining) return;
      runs.get(assignment.runId)?.close();
      runs.set(assignment.runId, new HostedRun(host, assignment));
    });
    socket.on('update', ({ edits, order, ...claim }) => {
      if (!this.isDraining) held(claim)?.update(edits, order);
    });
    socket.on('unload', (claim) => held(claim)?.close());
    socket.on('views', ({ runId, requests, resend }) => {
      runs.get(runId)?.frames.setViews(requests, resend);
    });
    socket.on('task', async (task) => {
      socket.emit('result', task.id, await tasks.run(task, runs.get(task.source.runId)));
    });
    socket.on('cancel', (taskId) => tasks.cancel(taskId));
  }

  private changed(run: HostedRun): void {
    if (run.isClosed) this.runs.delete(run.claim.runId);
    this.tell({ type: 'running', isRunning: [...this.runs.values()].some((it) => it.isRunning) });
  }

  private beat(): void {
    if (!this.socket.connected) return;
    if (++this.unanswered > MAX_UNANSWERED) this.socket.disconnect();
    else this.socket.emit('heartbeat', () => (this.unanswered = 0));
  }

  private startOver(): void {
    for (const run of [...this.runs.values()]) run.close();
    this.tasks.cancelAll();
    // The client dials again by itself only after a broken connection, not a closed one.
    if (!this.socket.active && !this.isDraining) setTimeout(() => this.socket.connect(), 500);
  }

  private async explain(error: Error): Promise<void> {
    const { server } = this.settings;
    if (!this.socket.active) {
      this.tell({ type: 'hopeless', message: `${server} refused this worker: ${error.message}` });
    } else if (await this.files.isTokenRefused()) {
      const message = `${server} refused the worker token; make one on its admin page`;
      this.tell({ type: 'hopeless', message });
    } else if (!this.hasComplained) {
      this.hasComplained = true;
      this.tell({ type: 'waiting', message: `cannot reach ${server}; trying again` });
    }
  }
}
