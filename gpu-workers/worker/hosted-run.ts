import { isDeepStrictEqual } from 'node:util';
import type { Socket } from 'socket.io-client';
import type { LoggedChange } from '../../domain/edits.ts';
import { InputError, messageOf } from '../../domain/errors.ts';
import { overviewRequest } from '../../domain/frames/frame.ts';
import { sampleInterval } from '../../domain/run-plan.ts';
import type { RunState } from '../../domain/runs.ts';
import { Serial } from '../../domain/serial.ts';
import type {
  Assignment,
  Claim,
  Fault,
  Order,
  ServerToWorker,
  WorkerToServer,
} from '../../domain/worker-protocol.ts';
import { SolverFailure } from '../models/solver.ts';
import { replayTo } from '../run/replay.ts';
import { RunLoop, type RunReport } from '../run/run-loop.ts';
import type { Simulation } from '../run/simulation.ts';
import { DiskFull, ServerUnavailable, type ServerFiles } from './files.ts';
import { FramePump, type Inspect } from './frame-pump.ts';
import { Outbox } from './outbox.ts';
import { StepMeter } from './step-meter.ts';

export type ServerSocket = Socket<ServerToWorker, WorkerToServer>;

const OVERVIEW_SECONDS = 0.5;

interface Host {
  socket: ServerSocket;
  files: ServerFiles;
  /** The run has started or stopped running, or has been closed. */
  onChange(run: HostedRun): void;
}

/** A loop, or for a failed run just its last good state. */
interface Loaded {
  loop?: RunLoop;
  inspect: Inspect;
  dispose(): Promise<void>;
}

/** A run that this worker holds under one claim. It carries out orders and reports back. */
export class HostedRun {
  readonly claim: Claim;
  readonly frames: FramePump;
  isLoaded = false;
  isClosed = false;
  private readonly loaded: Promise<Loaded>;
  private readonly outbox: Outbox;
  private readonly meter = new StepMeter();
  private readonly orders = new Serial();
  private order?: Order;
  /** The order that the loop is carrying out. */
  private current?: Order;
  private loop?: RunLoop;
  private activity: RunState['activity'] = { title: 'loading', fraction: 0 };
  private interval = 1;

  constructor(
    private readonly host: Host,
    assignment: Assignment,
  ) {
    const { socket, files } = host;
    const claim = (this.claim = { runId: assignment.runId, epoch: assignment.epoch });
    const onFailure = (error: unknown) => this.giveUp(error);
    this.outbox = new Outbox({
      files,
      onFailure,
      status: () => ({ stepsPerSecond: this.meter.rate, activity: this.activity }),
      send: (batch) => socket.emitWithAck('reports', { ...claim, ...batch }).catch(() => false),
    });
    this.frames = new FramePump({
      inspect: this.inspect,
      onFailure,
      isRunning: () => this.isRunning,
      send: (key, bytes) => socket.emitWithAck('frame', { ...claim, key, bytes }),
    });
    this.loaded = this.load(assignment);
    this.loaded.catch(onFailure);
  }

  get isRunning(): boolean {
    return this.order?.action === 'go' && !this.isClosed;
  }

  /** Reads the state between two batches, after every edit that has been passed to `update`. */
  readonly inspect: Inspect = async (read) => {
    const { inspect } = await this.loaded;
    return inspect((simulation) => {
      if (this.isClosed) throw new ServerUnavailable('the run has left this worker');
      return read(simulation);
    });
  };

  update(edits: LoggedChange[], order: Order): void {
    for (const edit of edits) {
      this.loaded
        .then(({ loop }) => (this.isClosed ? undefined : loop?.submit(edit)))
        .then(() => this.afterEdit())
        .catch((error: unknown) => this.giveUp(error));
    }
    if (!isDeepStrictEqual(order, this.order)) void this.obey(order);
  }

  /** Stops at a checkpoint, so that the next worker has nothing to compute again. */
  async handOver(): Promise<void> {
    if (this.loop) {
      await this.obey({ command: -1, action: 'hold', ignoreStop: false });
      await this.outbox.flush();
    }
    this.giveUp();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.outbox.close();
    this.frames.close();
    this.loaded.then((loaded) => loaded.dispose()).catch(() => {});
    this.host.onChange(this);
  }

  private giveUp(error?: unknown): void {
    if (this.isClosed) return;
    this.close();
    this.host.socket.emit('released', {
      ...this.claim,
      fault: error === undefined ? undefined : faultOf(error),
    });
  }

  private async load({ source, reachedStep, frozen, checkpointSeconds }: Assignment) {
    const { files } = this.host;
    const tried: number[] = [];
    const record = files.recordOf(source, reachedStep, tried);
    const options = {
      readFile: files.readFile,
      progress: (fraction: number, title: string) => this.showActivity({ title, fraction }),
      onCorruptCheckpoint: () => {
        void this.outbox.add({ type: 'corrupt-checkpoint', step: tried.at(-1)! });
      },
    };
    let loaded: Loaded;
    if (frozen) {
      const simulation = await replayTo(record, reachedStep, options);
      const turns = new Serial();
      loaded = {
        inspect: (read) => turns.run(() => read(simulation)),
        dispose: () => turns.run(() => simulation.dispose()),
      };
    } else {
      const loop = await RunLoop.open(record, {
        ...{ ...options, reachedStep, checkpointSeconds },
        overviewSeconds: OVERVIEW_SECONDS,
        report: (report) => this.forward(report),
      });
      this.loop = loop;
      loaded = { loop, inspect: (read) => loop.inspect(read), dispose: () => loop.dispose() };
    }
    const isUnedited = source.edits.every(({ step }) => step !== null && step < reachedStep);
    await loaded.inspect(async (simulation) => {
      const { step, time, spec, description } = simulation;
      if (step > 0 && tried.length === 0 && isUnedited) await this.keepReplayed(simulation);
      this.activity = null;
      this.interval = sampleInterval(spec, description);
      await this.outbox.add({ type: 'loaded', step, time });
    });
    this.isLoaded = true;
    return loaded;
  }

  /** An imported run has had to be replayed from step 0, which should happen only once. */
  private async keepReplayed(simulation: Simulation): Promise<void> {
    const { step, time, grid, description } = simulation;
    const names = description.fields.map((field) => field.name);
    const overview = await simulation.frame(overviewRequest(grid, names));
    await this.outbox.add({ type: 'frame', step, time, file: overview });
    await this.outbox.add({ type: 'checkpoint', step, time, file: await simulation.checkpoint() });
  }

  private async afterEdit(): Promise<void> {
    this.frames.poke();
    await this.inspect(async ({ spec, description }) => {
      this.interval = sampleInterval(spec, description);
      if (this.activity) this.showActivity(null);
    });
  }

  private showActivity(activity: RunState['activity']): void {
    // Throwing here is the one way to cut a long catch-up short.
    if (this.isClosed) throw new ServerUnavailable('the run has left this worker');
    this.activity = activity;
    this.outbox.sendSoon();
  }

  private obey(order: Order): Promise<void> {
    this.order = order;
    this.loop?.pause();
    this.host.onChange(this);
    return this.orders
      .run(async () => {
        const { loop } = await this.loaded;
        if (!loop || this.order !== order || order.action === 'hold' || this.isClosed) return;
        this.current = order;
        const stopped = loop.run(order);
        if (order.action === 'halt') loop.pause();
        await stopped;
        this.current = undefined;
      })
      .catch((error: unknown) => this.giveUp(error));
  }

  private forward(report: RunReport): Promise<void> | void {
    const { outbox, current } = this;
    switch (report.type) {
      case 'checkpoint':
      case 'overview': {
        const { type, bytes: file, ...position } = report;
        return outbox.add({ type: type === 'overview' ? 'frame' : type, file, ...position });
      }
      case 'sample': {
        // A stop that nobody asked for, such as a handover, leaves no mark on the curves.
        const isRedirected = current && current !== this.order && this.order?.action !== 'halt';
        const isByProduct = isRedirected && report.step % this.interval !== 0;
        return isByProduct && !report.diverged ? undefined : outbox.add(report);
      }
      case 'progress':
        this.activity = null;
        this.meter.mark(report.step);
        this.frames.poke();
        return outbox.add(report);
      case 'stopped':
        this.activity = null;
        this.meter.reset();
        this.frames.poke();
        return outbox.add({ ...report, command: current?.command ?? -1 });
      case 'applied':
        return outbox.add(report);
    }
  }
}

function faultOf(error: unknown): Fault {
  const message = messageOf(error);
  if (error instanceof DiskFull) return { kind: 'disk', message };
  const isHopeless = error instanceof InputError || error instanceof SolverFailure;
  return { kind: isHopeless ? 'input' : 'crash', message };
}
