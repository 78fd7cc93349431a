import type { Stroke } from '../../../domain/edits.ts';
import type { Diagnostics, Report } from '../../../domain/models/definition.ts';
import { VELOCITY_FIELDS } from '../../../domain/models/two-phase/initial-state.ts';
import { resolvePhysics, type Physics } from '../../../domain/models/two-phase/physics.ts';
import type { TwoPhaseSpec } from '../../../domain/models/two-phase/schema.ts';
import { startingStep } from '../../../domain/models/two-phase/time-step.ts';
import { wallsByAxis } from '../../../domain/models/two-phase/walls.ts';
import { DenseCopy } from '../../numerics/padded/dense-copy.ts';
import { paintStroke } from '../../numerics/paint-stroke.ts';
import { StepClock } from '../../numerics/step-clock.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import type { Solver, SolverState, StepControl } from '../solver.ts';
import { ADAPTATION_INTERVAL, adaptStep } from './adaptive-step.ts';
import { coefficientsOf, pressureUnit, rescaled, scalesOf, speedUnit } from './coefficients.ts';
import { Fields } from './fields.ts';
import { initialCellPhase, initialFaceVelocity } from './initial-fields.ts';
import { bindTotals, diagnosticsFrom } from './observe/measure.ts';
import { reportOn } from './observe/report.ts';
import { Stepper } from './stepper.ts';
import { stir } from './stir.ts';

/** Cells per step that the stir brush gives the fluid. */
const STIR_COURANT = 0.25;

/** Two-phase flow in 2D or 3D. Everything here is in the user's units. */
export class TwoPhaseSolver implements Solver<TwoPhaseSpec> {
  private readonly fields: Fields;
  private readonly stepper: Stepper;
  private readonly readTotals;
  private readonly clock: StepClock;
  private readonly copies = new Map<string, DenseCopy>();
  private physics: Physics;
  private scales;
  private progress = { steps: 0, dt: 0, previousDt: 0, isFresh: 1 };
  /** What the stepper was last configured for. */
  private configured = '';

  constructor(
    private spec: TwoPhaseSpec,
    gpu: Gpu,
  ) {
    this.physics = resolvePhysics(spec);
    this.scales = scalesOf({ ...this.physics, dt: startingStep(spec, this.physics) });
    this.clock = new StepClock(this.scales.time);
    this.fields = new Fields(gpu, spec);
    this.stepper = new Stepper(this.fields, wallsByAxis(spec));
    this.readTotals = bindTotals(this.fields);
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise(initialFields: Record<string, Float32Array>): Promise<void> {
    const { spec, physics } = this;
    const phase = initialCellPhase(spec, physics, initialFields);
    const velocity = initialFaceVelocity(spec, physics, initialFields);
    this.setStep(startingStep(spec, physics));
    this.adoptSpec();
    await this.rehearse();
    this.writePhase(phase);
    const unit = speedUnit(this.scales);
    if (physics.flow) this.writeVelocity(velocity.map((it) => it / unit));
  }

  async advance(steps: number, { untilTime }: StepControl): Promise<number> {
    const { clock, progress } = this;
    let taken = 0;
    for (; taken < steps && clock.stepsWithin(1, untilTime) > 0; taken++) {
      this.configureStepper();
      await this.stepper.step();
      clock.tick();
      Object.assign(progress, { steps: progress.steps + 1, previousDt: progress.dt, isFresh: 0 });
      if (this.physics.adaptive && progress.steps % ADAPTATION_INTERVAL === 0) await this.adapt();
    }
    return taken;
  }

  async update(spec: TwoPhaseSpec): Promise<void> {
    const { fields, progress } = this;
    const before = this.physics;
    const after = (this.physics = resolvePhysics(spec));
    this.spec = spec;
    if (forcesOf(before) !== forcesOf(after)) progress.isFresh = 1;
    if (!after.flow) fields.stopFluid();
    const start = startingStep(spec, after);
    this.setStep(after.adaptive ? Math.min(start, progress.dt) : start);
    this.adoptSpec();
  }

  async stroke(stroke: Stroke): Promise<void> {
    const { padded, phase, velocity } = this.fields;
    const { grid, epsilon } = this.physics;
    this.progress.isFresh = 1;
    if (stroke.brush === 'stir') {
      const values = await padded.read(velocity);
      stir(values, grid, stroke, (STIR_COURANT * this.scales.time) / this.progress.dt);
      this.writeVelocity(values);
    } else {
      const values = await padded.read(phase);
      paintStroke(values, grid, stroke, epsilon, stroke.brush === 'add' ? 1 : -1);
      this.writePhase(values);
    }
  }

  async sample(): Promise<Diagnostics> {
    const diagnostics = diagnosticsFrom(await this.readTotals(), this.physics, this.scales);
    const { dt, previousDt } = this.progress;
    // c is half a step behind the clock.
    const centroidY = diagnostics.centroidY + (diagnostics.riseVelocity * previousDt) / 2;
    return { ...diagnostics, centroidY, timeStep: dt };
  }

  async field(name: string): Promise<GPUBuffer> {
    const copy = this.copies.get(name) ?? this.createCopy(name);
    this.copies.set(name, copy);
    if (name === 'p') {
      const mean = (await this.readTotals()).pressure / this.physics.grid.cellCount;
      copy.rescale(pressureUnit(this.scales), mean);
    }
    copy.gather();
    return copy.dense;
  }

  async report(): Promise<Report> {
    const { padded, phase } = this.fields;
    return reportOn(await padded.read(phase), this.physics, await this.sample());
  }

  async save(): Promise<SolverState> {
    const { time: timeScale, density: densityScale } = this.scales;
    const numbers = { ...this.clock.save(), ...this.progress, timeScale, densityScale };
    return { numbers, arrays: await this.fields.save() };
  }

  async restore({ numbers, arrays }: SolverState): Promise<void> {
    const { steps, dt, previousDt, isFresh, timeScale, densityScale } = numbers;
    this.progress = { steps, dt, previousDt, isFresh };
    this.scales = { ...this.scales, time: timeScale, density: densityScale };
    this.clock.restore(numbers);
    this.adoptSpec();
    this.fields.restore(arrays);
  }

  /** Compiles the kernels by a step on the empty state, so that the run's first step is prompt. */
  private async rehearse(): Promise<void> {
    this.configureStepper();
    await this.stepper.step();
    this.fields.stopFluid();
  }

  private setStep(dt: number): void {
    this.progress.dt = dt;
    this.clock.setStep(dt);
  }

  private async adapt(): Promise<void> {
    const { fastest, kinetic } = await this.readTotals();
    // A maximum drops NaN values, but a sum keeps them.
    const speed = Number.isFinite(kinetic) ? Math.sqrt(fastest) * speedUnit(this.scales) : Infinity;
    this.setStep(adaptStep(this.physics, this.progress.dt, speed));
  }

  private adoptSpec(): void {
    const { fields, physics, scales } = this;
    fields.moveWalls(this.spec, physics.flow ? 1 / speedUnit(scales) : 0);
    // Samples read the densities before any step has configured them.
    fields.coefficients.set(coefficientsOf(rescaled(physics, scales), 0));
    this.configured = '';
  }

  private configureStepper(): void {
    const { physics, scales } = this;
    const { dt, previousDt, isFresh } = this.progress;
    const wanted = `${dt} ${previousDt} ${isFresh}`;
    if (wanted === this.configured) return;
    this.configured = wanted;
    const scaled = rescaled({ ...physics, dt }, scales);
    this.stepper.configure(scaled, previousDt / scales.time, Boolean(isFresh));
  }

  private writePhase(values: Float32Array): void {
    this.fields.padded.write(this.fields.phase, values);
    this.fields.fillPhaseGhosts();
  }

  private writeVelocity(values: Float32Array): void {
    this.fields.padded.write(this.fields.velocity, values);
    this.stepper.projectVelocity();
  }

  private createCopy(name: string): DenseCopy {
    const { padded, phase, velocity, pressure } = this.fields;
    const axis = VELOCITY_FIELDS.indexOf(name);
    if (axis >= 0) return new DenseCopy(padded, velocity, axis).rescale(speedUnit(this.scales));
    return new DenseCopy(padded, name === 'p' ? pressure : phase);
  }
}

/** The values whose change makes the pressure jump. */
function forcesOf({ density, gravity, sigma, force, epsilon, flow }: Physics): string {
  return JSON.stringify([density, gravity, sigma, force, epsilon, flow]);
}
