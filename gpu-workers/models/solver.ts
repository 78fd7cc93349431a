import type { Stroke } from '../../domain/edits.ts';
import type { Diagnostics, Report } from '../../domain/models/definition.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { FileRef } from '../../domain/spec/values.ts';
import type { Gpu } from '../webgpu/gpu.ts';

/**
 * A model's physics. Its state must be a function of the spec and the calls to `update` and
 * `stroke` at their steps: never of batch sizes, the clock, or calls to the reading methods.
 * The run loop makes one call at a time.
 */
export interface Solver<S extends Spec = Spec> {
  readonly time: number;

  /** Sets up step 0. A solver gets either this call or `restore`. */
  initialise(initialFields: Record<string, Float32Array>): Promise<void>;
  /** Takes up to `steps` steps and returns how many it took. It need not wait for the device. */
  advance(steps: number, control: StepControl): Promise<number>;
  /** Adopts an edited spec. Values marked `fixed` are unchanged. */
  update(spec: S): Promise<void>;
  /** Paints the state. Strokes that the model absorbs into its spec arrive through `update`. */
  stroke?(stroke: Stroke): Promise<void>;

  sample(): Promise<Diagnostics>;
  /**
   * A field as dense float32 values at the cell centres of the description's `fieldGrid`, in
   * C order. The buffer is valid until the next call to the solver.
   */
  field(name: string): Promise<GPUBuffer>;
  report?(): Promise<Report>;

  /** All stepper state: earlier time levels, warm starts, the adaptive step. */
  save(): Promise<SolverState>;
  /** The solver was created with the spec that held when `state` was saved. */
  restore(state: SolverState): Promise<void>;
}

export interface StepControl {
  /** Stop after the first step that reaches this time. */
  untilTime: number;
  /** A solver with slow steps yields to the event loop, and drops an unfinished step on abort. */
  signal: AbortSignal;
  /** Progress within a slow step. */
  progress(fraction: number, activity: string): void;
}

export type StateArray = Float32Array | Float64Array | Uint32Array | Uint8Array;

export interface SolverState {
  numbers: Record<string, number>;
  arrays: Record<string, StateArray>;
}

export interface SolverContext {
  /** Belongs to this solver alone; its buffers are freed with the run. */
  gpu: Gpu;
  readFile(file: FileRef): Promise<Uint8Array>;
  /** Progress of slow set-up work, such as a mesh's distance field. */
  progress(fraction: number, activity: string): void;
}

export interface SolverFactory<S extends Spec = Spec> {
  model: S['model'];
  /** Raised whenever a change alters the bits that a run produces. */
  version: number;
  create(spec: S, context: SolverContext): Solver<S> | Promise<Solver<S>>;
}

/** The numerics broke down, for a reason the user should read. The run stops at its last good state. */
export class SolverFailure extends Error {
  override name = 'SolverFailure';
}
