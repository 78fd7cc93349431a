import type { Diagnostics } from '../../../../domain/models/definition.ts';
import {
  mixingEnergy,
  resolvePhysics,
  type Physics,
} from '../../../../domain/models/two-phase/physics.ts';
import type { TwoPhaseSpec } from '../../../../domain/models/two-phase/schema.ts';
import { cellCentre } from '../../../../domain/spec/grid.ts';
import { inOrder } from '../../../numerics/in-order.ts';
import { StepClock } from '../../../numerics/step-clock.ts';
import type { Gpu } from '../../../webgpu/gpu.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Solver, SolverState, StepControl } from '../../solver.ts';
import { COEFFICIENT_LAYOUT, coefficientsOf, rescaled, scalesOf } from '../coefficients.ts';
import { initialCellPhase } from '../initial-fields.ts';
import { depthOf } from '../observe/drops.ts';
import { factorRelaxation, ROW_LENGTH } from './banded.ts';

const SOURCE = wgsl(import.meta.url, 'radial.wgsl');

/** A round 2D drop at rest, on a grid whose one axis is the radius. */
export class RadialSolver implements Solver<TwoPhaseSpec> {
  private physics: Physics;
  private readonly clock: StepClock;
  private readonly bindings;
  private step!: () => void;

  constructor(
    private readonly spec: TwoPhaseSpec,
    private readonly gpu: Gpu,
  ) {
    this.physics = resolvePhysics(spec);
    this.clock = new StepClock(this.physics.dt);
    const rings = this.physics.grid.cellCount;
    this.bindings = {
      coefficients: gpu.uniforms('Coefficients', COEFFICIENT_LAYOUT),
      factors: gpu.buffer(rings * ROW_LENGTH),
      phase: gpu.buffer(rings),
      potential: gpu.buffer(rings),
      change: gpu.buffer(rings),
    };
    this.configure();
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise(initialFields: Record<string, Float32Array>): Promise<void> {
    this.gpu.write(this.bindings.phase, initialCellPhase(this.spec, this.physics, initialFields));
  }

  async advance(steps: number, { untilTime }: StepControl): Promise<number> {
    const count = this.clock.stepsWithin(steps, untilTime);
    for (let taken = 0; taken < count; taken++) this.step();
    this.clock.tick(count);
    return count;
  }

  async update(spec: TwoPhaseSpec): Promise<void> {
    this.physics = resolvePhysics(spec);
    this.clock.setStep(this.physics.dt);
    this.configure();
  }

  async sample(): Promise<Diagnostics> {
    return measureProfile(await this.gpu.read(this.bindings.phase), this.physics);
  }

  async field(): Promise<GPUBuffer> {
    return this.bindings.phase;
  }

  async save(): Promise<SolverState> {
    const phase = await this.gpu.read(this.bindings.phase);
    return { numbers: this.clock.save(), arrays: { phase } };
  }

  async restore({ numbers, arrays }: SolverState): Promise<void> {
    this.clock.restore(numbers);
    this.gpu.write(this.bindings.phase, arrays.phase);
  }

  private configure(): void {
    const { gpu, bindings } = this;
    const physics = rescaled(this.physics, scalesOf(this.physics));
    const { grid, dt, diffusivity, epsilon, mobility } = physics;
    const [rings, innerRadius] = [grid.cellCount, grid.min[0] / grid.h];
    bindings.coefficients.set(coefficientsOf(physics, dt));
    gpu.write(bindings.factors, factorRelaxation(rings, innerRadius, dt * diffusivity, epsilon));
    const constants = {
      RINGS: rings,
      INNER_RADIUS: innerRadius,
      DEGENERATE: mobility === 'degenerate',
    };
    const bind = (entry: string, extent: number) =>
      gpu
        .kernel({ entry, source: [bindings.coefficients, SOURCE], constants })
        .bind(bindings, extent);
    this.step = inOrder(bind('findPotential', rings), bind('findChange', rings), bind('relax', 1));
  }
}

function measureProfile(phase: Float32Array, physics: Physics): Diagnostics {
  const { grid, epsilon } = physics;
  const { h, min, max } = grid;
  const disc = (radius: number) => Math.PI * radius ** 2;
  let [energy, mass] = [0, 0];
  let area = phase[0] > 0 ? -disc(min[0]) : 0;
  phase.forEach((c, ring) => {
    const radius = cellCentre(grid, 0, ring);
    const next = phase[ring + 1] ?? c;
    const well = (1 - c * c) ** 2 / (4 * epsilon ** 2);
    energy += 2 * Math.PI * h * (radius * well + ((radius + h / 2) * ((next - c) / h) ** 2) / 2);
    mass += 2 * Math.PI * h * radius * c;
    if (c > 0 === next > 0) return;
    const crossing = radius + (h * depthOf(c)) / (depthOf(c) - depthOf(next));
    area += (c > 0 ? 1 : -1) * disc(crossing);
  });
  if (phase.at(-1)! > 0) area += disc(max[0]);
  return {
    energy: mixingEnergy(physics) * energy,
    mass: mass / (disc(max[0]) - disc(min[0])),
    area,
    radius: Math.sqrt((area + disc(min[0])) / Math.PI),
    min: Math.min(...phase),
    max: Math.max(...phase),
  };
}
