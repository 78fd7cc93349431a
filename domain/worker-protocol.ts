/*
 * Between a web node and a worker process, which dials in. Large payloads (checkpoints, exports,
 * uploads) travel over HTTP under WORKER_FILES_PATH, so that no message size limits them.
 */
import { z } from 'zod';
import type { LoggedChange } from './edits.ts';
import type { Problem } from './errors.ts';
import type { ExportRequest } from './exports.ts';
import type { FrameRequest } from './frames/frame.ts';
import type { Position, Sample, StopCause as RuleCause } from './run-plan.ts';
import type { RunState } from './runs.ts';
import type { Spec } from './spec/spec.ts';

export const WORKER_PROTOCOL_VERSION = 1;
export const WORKER_SOCKET_PATH = '/worker/socket';
export const WORKER_FILES_PATH = '/worker/files';
export const HEARTBEAT_MS = 1000;

/** Socket.IO's `auth`. The worker's token is in the Authorization header. */
export const workerHelloSchema = z.object({
  protocol: z.int(),
  host: z.string().max(255),
  pid: z.int(),
  /** Whether it takes a running run. Any worker loads paused runs and replays. */
  hasSlot: z.boolean(),
  adapter: z.object({
    name: z.string().max(255),
    software: z.boolean(),
    maxBufferBytes: z.number(),
    /** All that one run may allocate. */
    memoryBytes: z.number(),
  }),
  /** Each model's solver version. */
  solvers: z.record(z.string(), z.int()),
});
export type WorkerHello = z.infer<typeof workerHelloSchema>;

/** What decides a run's bits, besides its spec and edits. */
export interface Engine {
  adapter: string;
  software: boolean;
  solverVersion: number;
}

/** A single step needs no slot. */
export type Intent = 'run' | 'step' | 'pause';

export type StopCause =
  RuleCause | 'pause' | 'untilStep' | 'diverged' | 'input' | 'crashed' | 'disk';

/** All that a worker needs to rebuild a run's state at any step. */
export interface RunSource {
  runId: string;
  initialSpec: Spec;
  edits: LoggedChange[];
  /** Newest first. */
  checkpoints: { step: number; key: string }[];
}

/** One claim of a run. A message with an older epoch is ignored. */
export interface Claim {
  runId: string;
  epoch: number;
}

export interface Assignment extends Claim {
  source: RunSource;
  reachedStep: number;
  /** A diverged run is only shown: it takes no step and no edit. */
  frozen: boolean;
  checkpointSeconds: number;
}

export interface Order {
  /** Rises with each request to run, step or pause. */
  command: number;
  /** `halt` is a pause that someone waits to hear of. `hold` just keeps the run loaded. */
  action: 'go' | 'halt' | 'hold';
  untilStep?: number;
  ignoreStop: boolean;
}

export type WorkerReport =
  | { type: 'applied'; seq: number; step: number }
  | ({ type: 'sample'; diverged?: true } & Sample)
  | ({ type: 'progress' } & Position)
  /** `transfer` names a file that the worker has uploaded. */
  | ({ type: 'checkpoint' | 'frame'; transfer: string; bytes: number } & Position)
  /** The run has been loaded and has caught up. */
  | ({ type: 'loaded' } & Position)
  | { type: 'corrupt-checkpoint'; step: number }
  | ({
      type: 'stopped';
      command: number;
      status: 'paused' | 'finished' | 'failed';
      cause: StopCause;
      reason: string;
    } & Position);

export interface ReportBatch extends Claim {
  /** In order. Non-finite sample values arrive as null. */
  reports: WorkerReport[];
  stepsPerSecond: number | null;
  activity: RunState['activity'];
}

/** Why a worker cannot go on with a run. Only after a `crash` is another try worth while. */
export interface Fault {
  kind: 'disk' | 'input' | 'crash';
  message: string;
}

export type Query =
  | { type: 'frame'; request: FrameRequest }
  | { type: 'report' }
  | ({ type: 'export' } & ExportRequest);

/** Reads states of a run. Without `steps`, it reads the loaded run as it is now. */
export interface Task {
  id: string;
  source: RunSource;
  steps?: number[];
  query: Query;
}

export interface TaskFile extends Position {
  transfer: string;
  fileName: string;
  mediaType: string;
}

export type TaskResult =
  | { files: TaskFile[] }
  | { problems: Problem[] }
  /** `retry` says that another attempt, on any worker, may well succeed. */
  | { error: string; retry?: boolean };

export interface ServerToWorker {
  load(assignment: Assignment): void;
  /** The whole of what is wanted now, so that a repeat is harmless. */
  update(message: Claim & { edits: LoggedChange[]; order: Order }): void;
  /** The views that anyone is watching. `resend` names those that someone has yet to see. */
  views(message: { runId: string; requests: FrameRequest[]; resend: string[] }): void;
  unload(message: Claim): void;
  task(task: Task): void;
  cancel(taskId: string): void;
}

export interface WorkerToServer {
  heartbeat(answer: () => void): void;
  /** Answered with false if the claim is no longer good, and nothing was stored. */
  reports(batch: ReportBatch, answer: (stored: boolean) => void): void;
  frame(message: Claim & { key: string; bytes: Uint8Array }, answer: () => void): void;
  /** The worker no longer holds the run: it has handed it over, or cannot go on. */
  released(message: Claim & { fault?: Fault }): void;
  result(taskId: string, result: TaskResult): void;
  /** It is shutting down and takes no more work. */
  draining(): void;
}

/** The answer to a worker's `started`, from the process that started it. */
export interface WorkerSettings {
  server: string;
  token: string;
  hasSlot: boolean;
  /** The most that its runs may allocate. */
  memoryBytes?: number;
}

/** What a worker tells the process that started it. */
export type WorkerNews =
  | { type: 'joined'; adapter: string }
  | { type: 'running'; isRunning: boolean }
  | { type: 'waiting' | 'hopeless'; message: string }
  | { type: 'started' | 'done' };
