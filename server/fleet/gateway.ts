import type { Server as HttpServer } from 'node:http';
import { Server } from 'socket.io';

import {
  HEARTBEAT_MS,
  WORKER_PROTOCOL_VERSION,
  WORKER_SOCKET_PATH,
  workerHelloSchema,
  type Claim,
  type Fault,
  type ServerToWorker,
  type WorkerToServer,
} from '../../domain/worker-protocol.ts';
import type { Services } from '../services.ts';
import { diskFull } from '../storage/disk-space.ts';
import { hasCode } from '../storage/files.ts';
import { Worker, type WorkerSocket } from './worker.ts';
import { bearerIn } from './worker-tokens.ts';

/** Well above the largest frame. */
const MAX_MESSAGE_BYTES = 32 * 2 ** 20;
/** Meshing a large field keeps a worker from its heartbeats. */
const TASK_PATIENCE = 4;

/** Where workers dial in. It turns their messages into calls, and notices when one falls silent. */
export class WorkerGateway {
  /** Told the process id of a child of this server that has stopped answering. */
  onLocalWorkerLost?: (pid: number) => void;
  private readonly io: Server<WorkerToServer, ServerToWorker>;
  private isClosing = false;

  constructor(
    private readonly services: Services,
    http: HttpServer,
  ) {
    this.io = new Server(http, {
      path: WORKER_SOCKET_PATH,
      transports: ['websocket'],
      serveClient: false,
      destroyUpgrade: false,
      maxHttpBufferSize: MAX_MESSAGE_BYTES,
      connectTimeout: 20_000,
      // Heartbeats decide instead, with a patience that depends on the work.
      pingTimeout: 60 * 60_000,
      allowRequest: ({ headers }, answer) => {
        services.workerTokens.accepts(bearerIn(headers)).then(
          (isValid) => answer(isValid ? null : 'this needs a worker token', isValid),
          () => answer(null, false),
        );
      },
    });
    this.io.use((socket, next) => next(refusalOf(socket)));
    this.io.on('connection', (socket) => this.welcome(socket));
    services.chores.every(HEARTBEAT_MS, 'listen for heartbeats', () => this.countSilence());
    services.chores.every(60_000, "check workers' tokens", () => this.dismissRevoked());
  }

  async dismissRevoked(): Promise<void> {
    for (const { socket } of [...this.services.fleet.workers]) {
      if (!(await this.services.workerTokens.accepts(tokenOf(socket)))) socket.disconnect(true);
    }
  }

  close(): void {
    this.isClosing = true;
    this.io.engine.close();
  }

  private welcome(socket: WorkerSocket): void {
    const { fleet, tasks, rooms, chores } = this.services;
    const worker = new Worker(socket, workerHelloSchema.parse(socket.handshake.auth));
    const { host, pid, adapter } = worker.hello;
    const log = this.services.log.child({ worker: { host, pid } });
    const handle =
      <Args extends unknown[]>(handler: (...args: Args) => unknown) =>
      (...args: Args) => {
        worker.silence = 0;
        void chores.run("handle a worker's message", () => handler(...args));
      };

    const listeners: WorkerToServer = {
      heartbeat: (answer) => answer(),
      reports: async (batch, answer) => {
        answer(await fleet.report(worker, batch).catch((error) => this.fail(worker, batch, error)));
      },
      frame: (frame, answer) => {
        answer();
        if (fleet.placementFor(worker, frame)) rooms.frames.publish(frame);
      },
      released: ({ fault, ...claim }) => fleet.release(worker, claim, fault),
      result: (taskId, result) => tasks.finish(worker, taskId, result),
      draining: () => {
        worker.isDraining = true;
        fleet.workersChanged();
      },
    };
    for (const [name, listener] of Object.entries(listeners)) {
      socket.on(name as 'draining', handle(listener));
    }
    socket.once('disconnect', (reason) => {
      const isOrderly = worker.isDraining || this.isClosing;
      const what = this.hasTimedOut(worker) ? 'stopped answering' : 'died or lost its connection';
      log[isOrderly ? 'info' : 'warn'](
        { reason },
        isOrderly ? 'a worker left' : `a worker ${what}`,
      );
      tasks.abandon(worker);
      const cause = isOrderly ? undefined : `the worker on ${host} ${what}`;
      void chores.run("free a worker's runs", () => fleet.remove(worker, cause));
    });
    log.info({ adapter: adapter.name }, 'a worker joined');
    fleet.add(worker);
  }

  /** The batch is lost, so the run starts again from what was stored. */
  private async fail(worker: Worker, claim: Claim, error: unknown): Promise<false> {
    const { log, fleet } = this.services;
    log.warn({ err: error, runId: claim.runId }, "could not store a worker's reports");
    const fault: Fault = hasCode(error, 'ENOSPC')
      ? { kind: 'disk', message: diskFull('a write failed').message }
      : { kind: 'crash', message: 'the server could not store its results' };
    await fleet.release(worker, claim, fault).catch(() => {});
    return false;
  }

  // Counted in beats, not seconds, so that a stall of this process is not held against workers.
  private hasTimedOut({ placements, tasks, silence }: Worker): boolean {
    // A set-up that blocks for longer than the timeout gets twice as long on each try.
    const crashes = Math.max(0, ...[...placements].map((it) => it.run.crashes));
    const patience = 2 ** crashes * (tasks.size > 0 ? TASK_PATIENCE : 1);
    return silence * HEARTBEAT_MS > this.services.config.workerTimeoutSeconds * 1000 * patience;
  }

  private countSilence(): void {
    const { fleet, workerTokens } = this.services;
    for (const worker of [...fleet.workers]) {
      worker.silence++;
      if (!this.hasTimedOut(worker)) continue;
      worker.socket.disconnect(true);
      if (workerTokens.isLocal(tokenOf(worker.socket))) this.onLocalWorkerLost?.(worker.hello.pid);
    }
  }
}

const tokenOf = (socket: WorkerSocket) => bearerIn(socket.handshake.headers);

function refusalOf({ handshake: { auth } }: WorkerSocket): Error | undefined {
  if (auth.protocol !== WORKER_PROTOCOL_VERSION) {
    return new Error(
      `the server speaks worker protocol ${WORKER_PROTOCOL_VERSION}; run the same release of Phasedeck on both`,
    );
  }
  return workerHelloSchema.safeParse(auth).success ? undefined : new Error('malformed greeting');
}
