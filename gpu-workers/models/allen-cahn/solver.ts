import type { Stroke } from '../../../domain/edits.ts';
import type { AllenCahnSpec } from '../../../domain/models/allen-cahn/schema.ts';
import {
  COMPONENTS,
  initialPhi,
  resolveSetup,
  type AllenCahnSetup,
} from '../../../domain/models/allen-cahn/setup.ts';
import { InputError } from '../../../domain/errors.ts';
import { AllenCahnStepper } from '../../numerics/allen-cahn/stepper.ts';
import { paintStroke } from '../../numerics/paint-stroke.ts';
import { StepClock } from '../../numerics/step-clock.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import type { Solver, SolverFactory, SolverState, StepControl } from '../solver.ts';
import { bindMeasure } from './measure.ts';
import { PrescribedVelocity } from './velocity.ts';

export const allenCahnSolver: SolverFactory<AllenCahnSpec> = {
  model: 'allen-cahn',
  version: 1,
  create: (spec, { gpu }) => new AllenCahnSolver(spec, gpu),
};

class AllenCahnSolver implements Solver<AllenCahnSpec> {
  private setup: AllenCahnSetup;
  private readonly clock: StepClock;
  private readonly stepper: AllenCahnStepper;
  private readonly velocity: PrescribedVelocity;
  private readonly measure: ReturnType<typeof bindMeasure>;
  private isResolved = false;

  constructor(
    private readonly initialSpec: AllenCahnSpec,
    private readonly gpu: Gpu,
  ) {
    const { grid, periodic, params } = (this.setup = resolveSetup(initialSpec));
    this.clock = new StepClock(params.dt);
    this.stepper = new AllenCahnStepper(gpu, grid, periodic, gpu.buffer(grid.cellCount));
    this.velocity = new PrescribedVelocity(gpu, grid);
    this.measure = bindMeasure(gpu, grid, periodic, this.stepper.field);
    this.adopt();
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise({
    phi = initialPhi(this.initialSpec, this.setup),
  }: Record<string, Float32Array>) {
    if (!phi.every(Number.isFinite)) {
      throw new InputError([{ path: 'initial', message: 'must give a finite φ in every cell' }]);
    }
    this.load(phi);
  }

  async advance(steps: number, { untilTime }: StepControl): Promise<number> {
    const { params } = this.setup;
    const count = this.clock.stepsWithin(steps, untilTime);
    for (let step = 0; step < count; step++) {
      if (this.velocity.moveTo(this.time + params.dt / 2)) this.configureStepper();
      this.stepper.step();
      this.clock.tick();
      this.isResolved = false;
    }
    return count;
  }

  async update(spec: AllenCahnSpec): Promise<void> {
    this.setup = resolveSetup(spec);
    this.adopt();
  }

  async stroke(stroke: Stroke): Promise<void> {
    const { grid, params } = this.setup;
    const phi = await this.gpu.read(this.phi());
    paintStroke(phi, grid, stroke, params.epsilon, stroke.brush === 'add' ? 1 : -1);
    this.load(phi);
  }

  sample() {
    this.phi();
    return this.measure(this.setup.params.epsilon);
  }

  async field(name: string): Promise<GPUBuffer> {
    const axis = COMPONENTS.findIndex((component) => component === name);
    return axis < 0 ? this.phi() : this.velocity.snapshot(axis, this.time);
  }

  async save(): Promise<SolverState> {
    return { numbers: this.clock.save(), arrays: await this.stepper.save() };
  }

  async restore({ numbers, arrays }: SolverState): Promise<void> {
    this.clock.restore(numbers);
    this.stepper.restore(arrays);
  }

  private adopt(): void {
    const { params, velocity } = this.setup;
    this.clock.setStep(params.dt);
    this.velocity.adopt(velocity);
    this.configureStepper();
  }

  private configureStepper(): void {
    this.stepper.configure(this.setup.params, this.velocity.patterns, this.velocity.amplitudes);
  }

  private load(phi: Float32Array): void {
    this.gpu.write(this.stepper.field, phi);
    this.stepper.load();
    this.isResolved = true;
  }

  private phi(): GPUBuffer {
    if (!this.isResolved) this.stepper.resolve();
    this.isResolved = true;
    return this.stepper.field;
  }
}
