import type { Stroke } from '../../../domain/edits.ts';
import type { Diagnostics } from '../../../domain/models/definition.ts';
import {
  paramsOf,
  type Params,
  type SpectralSpec,
} from '../../../domain/models/spectral-elements/schema.ts';
import { fieldGridOf } from '../../../domain/models/spectral-elements/sizes.ts';
import { StepClock } from '../../numerics/step-clock.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import type { Solver, SolverFactory, SolverState, StepControl } from '../solver.ts';
import { measureErrors, measureIntegrals } from './diagnostics.ts';
import { measureDrop } from './drop-shape.ts';
import { FIELD_NAMES, perField, type FieldName } from './equations/system.ts';
import { Pacer } from './pacer.ts';
import { GaussLattice, uniformLattice, type Lattice } from './space/lattice.ts';
import { Mesh } from './space/mesh.ts';
import { initialState, paintedState, type State } from './state.ts';
import { guessStrip, stateAtEnd } from './strip-fields.ts';
import { StripSolver, STRUCTURE, type StripEffort } from './strip-solver.ts';

export const spectralElementsSolver: SolverFactory<SpectralSpec> = {
  model: 'spectral-elements',
  version: 1,
  create: async (spec, { gpu }) =>
    new SpectralSolver(spec, await Mesh.create(spec.grid, spec.params.order), gpu),
};

/** One step is one space-time strip. The state changes only once a strip has converged. */
class SpectralSolver implements Solver<SpectralSpec> {
  private params: Params;
  private state!: State;
  private effort: StripEffort = { residual: 0, passes: 0, phaseIterations: 0, flowIterations: 0 };
  /** Built by the first strip, since a run that is only looked at needs none of its memory. */
  private strips?: StripSolver;
  private readonly clock: StepClock;
  private readonly gauss: GaussLattice;
  private readonly centres: Lattice;
  private readonly corners: Lattice;
  private readonly picture: GPUBuffer;

  constructor(
    private spec: SpectralSpec,
    private readonly mesh: Mesh,
    private readonly gpu: Gpu,
  ) {
    this.params = paramsOf(spec);
    const { cells } = fieldGridOf(spec.grid, this.params.order);
    this.clock = new StepClock(this.params.dt);
    this.gauss = new GaussLattice(mesh);
    this.centres = uniformLattice(mesh, cells, 'centres');
    this.corners = uniformLattice(mesh, cells, 'corners');
    this.picture = gpu.buffer(cells[0] * cells[1], 'field');
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise(initialFields: Record<string, Float32Array>): Promise<void> {
    this.state = initialState(this.gauss, this.spec, this.params, initialFields.C);
  }

  async advance(steps: number, control: StepControl): Promise<number> {
    const count = this.clock.stepsWithin(steps, control.untilTime);
    const pacer = new Pacer(control.signal);
    for (let taken = 0; taken < count; taken++) {
      try {
        await this.takeStrip(pacer, control);
      } catch (error) {
        if (control.signal.aborted && error === control.signal.reason) return taken;
        throw error;
      }
    }
    return count;
  }

  async update(spec: SpectralSpec): Promise<void> {
    const params = paramsOf(spec);
    if (STRUCTURE.some((key) => params[key] !== this.params[key])) {
      this.strips?.dispose();
      this.strips = undefined;
    }
    this.spec = spec;
    this.params = params;
    this.clock.setStep(params.dt);
  }

  async stroke(stroke: Stroke): Promise<void> {
    this.state = paintedState(this.gauss, this.state, stroke, this.params);
  }

  async sample(): Promise<Diagnostics> {
    const { gauss, state, params, effort } = this;
    return {
      ...measureIntegrals(gauss, state, params),
      ...measureDrop(this.corners, state.values.C, state.values.v),
      ...effort,
      iterations: effort.phaseIterations + effort.flowIterations,
      ...(params.manufactured && measureErrors(gauss, state, this.time, params)),
    };
  }

  async field(name: string): Promise<GPUBuffer> {
    const plane = this.state.values[name as FieldName];
    const level = name === 'p' ? this.gauss.mean(this.gauss.evaluate(plane)) : 0;
    const values = this.centres.evaluate(plane).map((value) => value - level);
    this.gpu.write(this.picture, new Float32Array(values));
    return this.picture;
  }

  async save(): Promise<SolverState> {
    const { values, rates, isFresh } = this.state;
    const arrays = FIELD_NAMES.flatMap((name) => [
      [name, values[name]],
      [`${name}Rate`, rates[name]],
    ]);
    return {
      numbers: { ...this.clock.save(), ...this.effort, isFresh: Number(isFresh) },
      arrays: Object.fromEntries(arrays),
    };
  }

  async restore({ numbers, arrays }: SolverState): Promise<void> {
    const { residual, passes, phaseIterations, flowIterations, isFresh } = numbers;
    this.clock.restore(numbers);
    this.effort = { residual, passes, phaseIterations, flowIterations };
    this.state = {
      values: perField((name) => new Float64Array(arrays[name])),
      rates: perField((name) => new Float64Array(arrays[`${name}Rate`])),
      isFresh: isFresh === 1,
    };
  }

  private async takeStrip(pacer: Pacer, control: StepControl): Promise<void> {
    const { state, params } = this;
    const strips = (this.strips ??= new StripSolver(this.mesh, params, this.gpu));
    const strip = guessStrip(strips.space, this.gauss, state, this.time, params);
    const fewestPasses = state.isFresh ? 2 * params.passes : params.passes;
    this.effort = await strips.solve(strip, fewestPasses, pacer, (fraction, activity) =>
      control.progress(fraction, activity),
    );
    this.state = stateAtEnd(strips.space, strip);
    this.clock.tick();
  }
}
