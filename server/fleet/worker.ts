import type { Socket } from 'socket.io';
import type { RunRow } from '../../db/schema/runs.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type {
  Claim,
  Engine,
  ServerToWorker,
  WorkerHello,
  WorkerToServer,
} from '../../domain/worker-protocol.ts';
import { canHold } from './capacity.ts';

export type WorkerSocket = Socket<WorkerToServer, ServerToWorker>;

/** Paused runs that one worker keeps loaded, beside a running one. */
const MAX_GUESTS = 4;
/** Time for a paused run's last frames to go out before it may be unloaded. */
const MIN_STAY_MS = 1000;

/** What other web nodes, and the admin page, know of a worker. */
export interface WorkerSummary extends Omit<WorkerHello, 'protocol' | 'hasSlot'> {
  id: string;
  nodeId: string;
  slots: number;
  runs: { runId: string; running: boolean }[];
}

/** A run that a worker holds under one claim. */
export class Placement implements Claim {
  readonly runId: string;
  readonly epoch: number;
  /** The last edit sent to the worker. */
  sentSeq: number;
  isLoaded = false;
  usedAt = Date.now();
  /** Set while it has the worker's slot. Calling it says that the slot is free. */
  freeSlot?: () => void;

  constructor(
    readonly worker: Worker,
    /** As last seen. */
    public run: RunRow,
  ) {
    this.runId = run.id;
    this.epoch = run.epoch;
    this.sentSeq = run.appliedSeq;
  }

  get claim(): Claim {
    return { runId: this.runId, epoch: this.epoch };
  }

  /** If the worker dies now, this run may be why. */
  get isBusy(): boolean {
    const { status, seq, appliedSeq } = this.run;
    return !this.isLoaded || status === 'running' || (seq > appliedSeq && status !== 'failed');
  }

  isIdleFor(milliseconds: number): boolean {
    const isRead = [...this.worker.tasks.values()].includes(this.runId);
    return !this.isBusy && !this.freeSlot && !isRead && Date.now() - this.usedAt > milliseconds;
  }
}

/** A connected worker process. */
export class Worker {
  readonly placements = new Set<Placement>();
  /** The run of each task under way, by the task's id. */
  readonly tasks = new Map<string, string>();
  isDraining = false;
  /** Heartbeats missed in a row. */
  silence = 0;

  constructor(
    readonly socket: WorkerSocket,
    readonly hello: WorkerHello,
  ) {}

  get id(): string {
    return this.socket.id;
  }

  get isRunning(): boolean {
    return [...this.placements].some((placement) => placement.freeSlot);
  }

  /** Lower is better. Work beside a running run slows it, and a crash would take both down. */
  get load(): number {
    const busy = [...this.placements].filter((placement) => placement.isBusy);
    return (this.isRunning ? 100 : 0) + busy.length + this.tasks.size;
  }

  accepts(spec: Spec): boolean {
    return !this.isDraining && canHold(this.hello, spec);
  }

  engineFor({ model }: Spec): Engine {
    const { name, software } = this.hello.adapter;
    return { adapter: name, software, solverVersion: this.hello.solvers[model] };
  }

  /** Only the engine that computed a run continues or replays it bit for bit. */
  matches({ engine, spec }: Pick<RunRow, 'engine' | 'spec'>): boolean {
    const { adapter, solverVersion } = this.engineFor(spec);
    return !engine || (engine.adapter === adapter && engine.solverVersion === solverVersion);
  }

  /** The idle runs to unload to make room for another, and whether that is enough. */
  roomFor(spec: Spec): { evict: Placement[]; isEnough: boolean } {
    const idle = [...this.placements]
      .filter((placement) => placement.isIdleFor(MIN_STAY_MS))
      .sort((a, b) => a.usedAt - b.usedAt);
    const staying = new Set(this.placements);
    const isEnough = () => {
      const specs = [spec, ...[...staying].map((placement) => placement.run.spec)];
      const bytes = specs.reduce((sum, it) => sum + describeSpec(it).memory.total, 0);
      const guests = staying.size - Number(this.isRunning);
      return guests < MAX_GUESTS && bytes <= this.hello.adapter.memoryBytes;
    };
    const evict = idle.filter((placement) => !isEnough() && staying.delete(placement));
    return { evict, isEnough: isEnough() };
  }

  summary(nodeId: string): WorkerSummary {
    const { protocol, hasSlot, ...facts } = this.hello;
    const runs = [...this.placements].map((it) => ({ runId: it.runId, running: !!it.freeSlot }));
    return { ...facts, id: this.id, nodeId, slots: Number(hasSlot), runs };
  }
}

/** The best worker for a run: the same engine, then a real GPU, then the least loaded. */
export function bestFor(run: Pick<RunRow, 'engine' | 'spec'>, workers: Worker[]) {
  const rank = (worker: Worker) => [
    Number(!worker.matches(run)),
    Number(worker.hello.adapter.software),
    worker.load,
    // A paused run then starts where it is.
    Number(!worker.hello.hasSlot),
  ];
  const compare = (a: number[], b: number[]) => a.map((it, i) => it - b[i]).find(Boolean) ?? 0;
  return workers.toSorted((a, b) => compare(rank(a), rank(b))).at(0);
}
