import { inOrder } from '../../../numerics/in-order.ts';
import { ConjugateGradient } from '../../../numerics/poisson/conjugate-gradient.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';
import type { VelocityHelmholtz } from './helmholtz.ts';
import type { Projection } from './projection.ts';

const SOURCE = ['mixture.wgsl', 'viscous-operator.wgsl'].map((it) => wgsl(import.meta.url, it));
const ITERATIONS = 4;

/**
 * Replaces `change` by the divergence-free δu of (ρ − dt ∇·μ(∇ + ∇ᵀ)) δu = ρ·change, and updates
 * the pressure. The preconditioner is `helmholtz` between two projections.
 */
export function bindIterativeSolve(
  fields: Fields,
  change: GPUBuffer,
  projection: Projection,
  helmholtz: VelocityHelmholtz,
): () => void {
  const { gpu, padded, phase } = fields;
  const [residual, preconditioned] = [0, 1].map(() => padded.buffer(padded.grid.dimensions));
  const operator = (velocity: GPUBuffer, product: GPUBuffer, isViscous: boolean) =>
    fields.stencil(
      SOURCE,
      { phase, velocity, product },
      { constants: { VISCOUS: isViscous }, rows: 1 },
    );
  const project = projection.bind(preconditioned, fields.restingWalls.ghosts(preconditioned, 1));
  const projectResidual = inOrder(() => gpu.copy(residual, preconditioned), project);
  const solver = new ConjugateGradient(gpu, {
    length: residual.size / 4,
    residual,
    preconditioned,
    precondition: inOrder(
      projectResidual,
      helmholtz.bind(preconditioned, preconditioned, false),
      project,
    ),
    // Directions are sums of preconditioned vectors, so their ghosts are already right.
    bindOperator: (direction, product) => operator(direction, product, true),
  });
  return inOrder(
    operator(change, residual, false),
    () => solver.iterate(ITERATIONS),
    () => gpu.copy(solver.solution, change),
    // What remains of the residual is the gradient of the missing pressure.
    projectResidual,
    projection.updatePressure,
  );
}
