import { inOrder } from '../../../numerics/in-order.ts';
import { scalarGhosts } from '../../../numerics/padded/ghosts.ts';
import { scalarBases, SpectralSolver } from '../../../numerics/transforms/spectral-solver.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';

const DIVERGENCE = wgsl(import.meta.url, 'divergence.wgsl');
const PROJECT = wgsl(import.meta.url, 'project.wgsl');
const PRESSURE = wgsl(import.meta.url, 'pressure.wgsl');

interface PressureUpdate {
  /** The pressure gains these multiples of the projection's potential and of the divergence. */
  gains: number[];
  /** 1 to extrapolate the next estimate in time, or 0 to start from the pressure itself. */
  extrapolation: number;
}

/** The constant-coefficient projection Lq = ∇·u, u ← u − ∇q, and the pressure that follows from q. */
export class Projection {
  /** Projects the flow's own velocity. */
  readonly projectVelocity: () => void;
  /** Takes up the q of the latest projection. */
  readonly updatePressure: () => void;
  private readonly update;
  private readonly solvePotential: () => void;

  constructor(private readonly fields: Fields) {
    const { gpu, padded, pressure, pressureEstimate } = fields;
    const [potential, divergence] = fields.scratch;
    const solver = new SpectralSolver(padded, scalarBases(padded), fields.workspace);
    this.solvePotential = inOrder(
      solver.setOperator({ laplacian: -1 }).bind({ buffer: divergence }, { buffer: potential }),
      scalarGhosts(padded, potential, 1),
    );
    const update = (this.update = gpu.uniforms('Update', { gains: 'vec2f', extrapolation: 'f32' }));
    const bindings = { update, potential, divergence, pressure, pressureEstimate };
    this.updatePressure = inOrder(
      fields.stencil([update, PRESSURE], bindings),
      fields.fillEstimateGhosts,
    );
    this.projectVelocity = this.bind(fields.velocity, fields.fillVelocityGhosts);
  }

  setPressureUpdate(update: PressureUpdate): void {
    this.update.set(update);
  }

  /** Projects a staggered field in place. Its ghosts may be stale before, and are current after. */
  bind(velocity: GPUBuffer, fillGhosts: () => void): () => void {
    const { fields } = this;
    const [potential, divergence] = fields.scratch;
    return inOrder(
      fillGhosts,
      fields.stencil([DIVERGENCE], { velocity, divergence }),
      this.solvePotential,
      fields.stencil([PROJECT], { potential, velocity }),
      fillGhosts,
    );
  }
}
