import { ratioOf, type Physics } from '../../../../domain/models/two-phase/physics.ts';
import type { Wall } from '../../../../domain/models/two-phase/walls.ts';
import { inOrder } from '../../../numerics/in-order.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';
import { bindPotential } from '../interface/potential.ts';
import { bindIterativeSolve } from './iterative.ts';
import { VelocityHelmholtz } from './helmholtz.ts';
import { PressureBalance } from './pressure-balance.ts';
import { Projection } from './projection.ts';

const MOMENTUM = ['mixture.wgsl', 'momentum.wgsl'].map((it) => wgsl(import.meta.url, it));
const ADD = wgsl(import.meta.url, 'add.wgsl');

/** Up to this density ratio, an extrapolated pressure needs no multigrid. */
const MILD_DENSITY_RATIO = 10 * (1 + 1e-9);
/** Flow counts as creeping once μ dt / (ρ h²) passes this. */
const CREEPING_NUMBER = 16;
/** Splitting damps both fluids by the larger ν = μ/ρ. Past this Δν dt / h², the other one lags. */
const LAGGING_NUMBER = 3;

interface Plan {
  isIterative: boolean;
  /** ν₀: the part of the viscosity that is too large for an explicit step. */
  implicitViscosity: number;
  balance: 'none' | 'improve' | 'converge';
}

/** Advances the velocity and the pressure by one step. Optional parts compile when first needed. */
export class Flow {
  readonly projection: Projection;
  private readonly change: GPUBuffer;
  private readonly helmholtz: VelocityHelmholtz;
  private readonly accelerate: () => void;
  private readonly addChange: () => void;
  private balance?: PressureBalance;
  private addDampedChange?: () => void;
  private solveIteratively?: () => void;
  private plan!: Plan;

  constructor(
    private readonly fields: Fields,
    walls: Wall[][],
  ) {
    const { gpu, padded, phase, velocity, inertia, pressureEstimate } = fields;
    const [capillaryPotential] = fields.scratch;
    const change = (this.change = padded.buffer(padded.grid.dimensions));
    const bindings = { phase, velocity, capillaryPotential, pressureEstimate, inertia, change };
    this.projection = new Projection(fields);
    this.helmholtz = new VelocityHelmholtz(fields, walls);
    this.accelerate = inOrder(
      bindPotential(fields, capillaryPotential, 'force'),
      fields.stencil(MOMENTUM, bindings, { rows: 1 }),
    );
    this.addChange = gpu.kernel({ source: [ADD] }).bind({ change, velocity }, change.size / 16);
  }

  /**
   * `physics` is in the device's units. `isFresh` says that the forces have just jumped, so that
   * the last pressure is a poor guide to the next.
   */
  configure(physics: Physics, isFresh: boolean): void {
    const { dt, density, viscosity } = physics;
    const { isIterative, implicitViscosity } = (this.plan = planFor(physics, isFresh));
    if (isIterative) {
      const identity = Math.max(...density);
      this.helmholtz.setOperator({ identity, laplacian: dt * Math.max(...viscosity) });
      this.projection.setPressureUpdate({ gains: [1 / dt, 0], extrapolation: 0 });
      return;
    }
    const lightest = Math.min(...density);
    this.helmholtz.setOperator({ identity: 1, laplacian: dt * implicitViscosity });
    this.projection.setPressureUpdate({
      gains: [lightest / dt, -lightest * implicitViscosity],
      extrapolation: Number(ratioOf(density) > 1 && !isFresh),
    });
  }

  async step(): Promise<void> {
    const { fields, change, projection, helmholtz, plan } = this;
    this.accelerate();
    if (plan.isIterative) {
      (this.solveIteratively ??= bindIterativeSolve(fields, change, projection, helmholtz))();
      this.addChange();
      projection.projectVelocity();
      return;
    }
    if (plan.balance !== 'none') {
      await (this.balance ??= new PressureBalance(fields, change))[plan.balance]();
    }
    if (plan.implicitViscosity === 0) this.addChange();
    else (this.addDampedChange ??= helmholtz.bind(change, fields.velocity, true))();
    projection.projectVelocity();
    projection.updatePressure();
  }
}

function planFor(physics: Physics, isFresh: boolean): Plan {
  const { dt, density, viscosity, viscousSolver, grid } = physics;
  const densityRatio = ratioOf(density);
  const [drop, ambient] = viscosity.map((it, fluid) => it / density[fluid]);
  const areUnlike = densityRatio > 1 || ratioOf(viscosity) > 1;
  const creeps = (dt * Math.max(...viscosity)) / Math.max(...density) > CREEPING_NUMBER;
  const splitFails = (areUnlike && creeps) || dt * Math.abs(drop - ambient) > LAGGING_NUMBER;
  const steadyBalance = densityRatio > MILD_DENSITY_RATIO ? 'improve' : 'none';
  return {
    isIterative: viscousSolver === 'auto' ? splitFails : viscousSolver === 'iterative',
    implicitViscosity: Math.max(0, Math.max(drop, ambient) - 1 / (4 * grid.dimensions * dt)),
    balance: isFresh && densityRatio > 1 ? 'converge' : steadyBalance,
  };
}
