import type { Physics } from '../../../../domain/models/two-phase/physics.ts';
import { allenCahnSubsteps } from '../../../../domain/models/two-phase/time-step.ts';
import { resolveGrid } from '../../../../domain/spec/grid.ts';
import { AllenCahnStepper } from '../../../numerics/allen-cahn/stepper.ts';
import { inOrder } from '../../../numerics/in-order.ts';
import { DenseCopy } from '../../../numerics/padded/dense-copy.ts';
import { scalarBases, SpectralSolver } from '../../../numerics/transforms/spectral-solver.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';
import { bindPotential } from './potential.ts';

const DIFFUSE = wgsl(import.meta.url, 'diffuse.wgsl');

/** The part of a step that restores the interface's profile. */
export interface Relaxation {
  /** `physics` is in the device's units. */
  configure(physics: Physics): void;
  step(): void;
}

/** Solves (1 + dt D (ε²L² − 2L)) δ = dt D Lw and adds δ to c. The 2L term keeps long steps stable. */
export class CahnHilliardRelaxation implements Relaxation {
  readonly step: () => void;
  private readonly solver: SpectralSolver;

  constructor(fields: Fields, mobility: Physics['mobility']) {
    const { padded, phase } = fields;
    const [potential, change] = fields.scratch;
    const constants = { DEGENERATE: mobility === 'degenerate' };
    this.solver = new SpectralSolver(padded, scalarBases(padded), fields.workspace, 4);
    this.step = inOrder(
      bindPotential(fields, potential, 'diffusion'),
      fields.stencil([DIFFUSE], { phase, potential, change }, { constants }),
      this.solver.bind({ buffer: change }, { buffer: phase, adds: true }),
      fields.fillPhaseGhosts,
    );
  }

  configure({ dt, diffusivity, epsilon }: Physics): void {
    const rate = dt * diffusivity;
    this.solver.setOperator({
      identity: 1,
      laplacian: 2 * rate,
      biharmonic: rate * epsilon ** 2,
      dropsMean: true,
    });
  }
}

/** Yang's conservative Allen–Cahn equation, by the kernels of the `allen-cahn` model. */
export class AllenCahnRelaxation implements Relaxation {
  private readonly stepper: AllenCahnStepper;
  private readonly copy: DenseCopy;
  private readonly grid;
  private substeps = 1;

  constructor(private readonly fields: Fields) {
    const { gpu, padded } = fields;
    const cells = padded.grid.cells.slice(0, padded.grid.dimensions);
    this.grid = resolveGrid({ cells, min: cells.map(() => 0), max: cells });
    this.copy = new DenseCopy(padded, fields.phase);
    this.stepper = new AllenCahnStepper(gpu, this.grid, padded.periodic, this.copy.dense);
  }

  configure(physics: Physics): void {
    this.substeps = allenCahnSubsteps({ ...physics, grid: this.grid });
    const scheme = {
      dt: physics.dt / this.substeps,
      epsilon: physics.epsilon,
      mobility: 'nonstandard',
      mobilityScale: physics.diffusivity,
      antiCurvature: true,
      conserveMass: true,
      advection: 'upwind1',
      integrator: 'euler',
    } as const;
    // It gets no velocity: c has already been advected, in conservative form.
    this.stepper.configure(scheme, []);
  }

  step(): void {
    const { copy, stepper } = this;
    copy.gather();
    stepper.load();
    for (let substep = 0; substep < this.substeps; substep++) stepper.step();
    stepper.resolve();
    copy.scatter();
    this.fields.fillPhaseGhosts();
  }
}
