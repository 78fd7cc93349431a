import { constants, deflateRawSync } from 'node:zlib';
import { applyChange, type Change } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import { readFieldFile } from '../../domain/formats/field-file.ts';
import { encodeFrame } from '../../domain/frames/codec.ts';
import type { FrameRequest, Patch } from '../../domain/frames/frame.ts';
import type { Description, Report } from '../../domain/models/definition.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Sample } from '../../domain/run-plan.ts';
import { resolveGrid, type Grid } from '../../domain/spec/grid.ts';
import { atPath } from '../../domain/spec/params.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { FileRef } from '../../domain/spec/values.ts';
import { solverFor } from '../models/registry.ts';
import type { Solver, SolverContext, StepControl } from '../models/solver.ts';
import { openGpu } from '../webgpu/adapters.ts';
import type { Backend } from '../webgpu/backends.ts';
import { tooLarge, type Gpu } from '../webgpu/gpu.ts';
import { decodeCheckpoint, encodeCheckpoint, type Checkpoint } from './checkpoint.ts';
import { Downsampler } from './downsampler.ts';

export interface SimulationOptions extends Partial<Pick<SolverContext, 'readFile' | 'progress'>> {
  backend?: Backend;
}

const NEVER_ABORTED = new AbortController().signal;

/** A solver on its own device, with its step count and current spec. It has no run control. */
export class Simulation {
  description: Description;
  /** The sequence number of the last logged edit applied; frames carry it. */
  seq = 0;
  private downsampler?: Downsampler;

  private constructor(
    public spec: Spec,
    public step: number,
    readonly gpu: Gpu,
    private readonly solver: Solver,
    private readonly options: SimulationOptions,
  ) {
    this.description = describeSpec(spec);
  }

  static create(spec: Spec, options: SimulationOptions = {}): Promise<Simulation> {
    return Simulation.start(spec, 0, options, async (solver) =>
      solver.initialise(await readInitialFields(spec, options)),
    );
  }

  static restore(saved: Uint8Array | Checkpoint, options: SimulationOptions = {}) {
    const { spec, step, state } = saved instanceof Uint8Array ? decodeCheckpoint(saved) : saved;
    return Simulation.start(parseSpec(spec), step, options, (solver) => solver.restore(state));
  }

  private static async start(
    spec: Spec,
    step: number,
    options: SimulationOptions,
    fill: (solver: Solver) => Promise<void>,
  ): Promise<Simulation> {
    const { largestBuffer, total } = describeSpec(spec).memory;
    const gpu = await openGpu(options.backend, total);
    try {
      if (largestBuffer > gpu.adapter.maxBufferBytes) throw tooLarge(largestBuffer, gpu.adapter);
      const { readFile = refuseFile, progress = () => {} } = options;
      const solver = await solverFor(spec.model).create(spec, { gpu, readFile, progress });
      await fill(solver);
      await gpu.finish();
      return new Simulation(spec, step, gpu, solver, options);
    } catch (error) {
      gpu.dispose();
      throw error;
    }
  }

  get time(): number {
    return this.solver.time;
  }

  get grid(): Grid {
    return resolveGrid(this.description.fieldGrid);
  }

  get solverVersion(): number {
    return solverFor(this.spec.model).version;
  }

  /** Takes `steps` steps, or fewer if it reaches `untilTime` or is aborted. Returns how many. */
  async advance(steps: number, control: Partial<StepControl> = {}): Promise<number> {
    const { untilTime = Infinity, signal = NEVER_ABORTED } = control;
    const progress = control.progress ?? this.options.progress ?? (() => {});
    let taken = 0;
    while (taken < steps && !signal.aborted) {
      const count = await this.solver.advance(steps - taken, { untilTime, signal, progress });
      if (count === 0) break;
      taken += count;
      this.step += count;
    }
    return taken;
  }

  async apply(change: Change): Promise<void> {
    const spec = applyChange(this.spec, change);
    if (spec !== this.spec) await this.solver.update(spec);
    else if (change.type === 'stroke') await this.solver.stroke?.(change);
    this.spec = spec;
    this.description = describeSpec(spec);
  }

  async sample(): Promise<Sample> {
    return { step: this.step, time: this.time, values: await this.solver.sample() };
  }

  async readField(name: string): Promise<Float32Array> {
    return this.gpu.read(await this.field(name), this.grid.cellCount);
  }

  /** An encoded frame. Requests are clipped to the grid. */
  async frame(request: FrameRequest): Promise<Uint8Array> {
    this.downsampler ??= new Downsampler(this.gpu);
    const patches: Patch[] = [];
    for (const patch of request) {
      patches.push(await this.downsampler.patch(await this.field(patch.field), this.grid, patch));
    }
    return encodeFrame({ step: this.step, time: this.time, seq: this.seq, patches }, (bytes) =>
      deflateRawSync(bytes, { strategy: constants.Z_RLE }),
    );
  }

  async report(): Promise<Report | undefined> {
    return this.solver.report?.();
  }

  async checkpoint(): Promise<Uint8Array> {
    const { step, spec, solverVersion } = this;
    const state = await this.solver.save();
    return encodeCheckpoint({ step, spec, solverVersion, adapter: this.gpu.adapter.name, state });
  }

  dispose(): void {
    this.gpu.dispose();
  }

  private field(name: string): Promise<GPUBuffer> {
    const names = this.description.fields.map((field) => field.name);
    if (names.includes(name)) return this.solver.field(name);
    throw new InputError(`unknown field "${name}"; this run has ${names.join(', ')}`);
  }
}

async function readInitialFields(spec: Spec, { readFile = refuseFile }: SimulationOptions) {
  const { fields, fieldGrid } = describeSpec(spec);
  const values: Record<string, Float32Array> = {};
  for (const [name, file] of Object.entries(spec.initialFields ?? {})) {
    const bytes = await readFile(file);
    const range = fields.find((field) => field.name === name)?.range;
    values[name] = atPath(`initialFields.${name}`, () =>
      readFieldFile(bytes, file.name, resolveGrid(fieldGrid), range),
    );
  }
  return values;
}

function refuseFile({ name }: FileRef): Promise<Uint8Array> {
  throw new InputError(`the spec needs the file "${name}", which is not available here`);
}
