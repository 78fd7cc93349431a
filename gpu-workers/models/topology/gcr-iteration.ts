import { inOrder } from '../../numerics/in-order.ts';
import { stagedReduction } from '../../numerics/reduce.ts';
import { wgsl } from '../../webgpu/kernel.ts';
import { SolverFailure } from '../solver.ts';
import type { Workspace } from './workspace.ts';

const SOURCE = wgsl(import.meta.url, 'gcr-iteration.wgsl');

/** A linear system A x = b with a multigrid cycle for it. All arrays have one size. */
export interface PreconditionedSystem {
  /** Names the unknown in buffers and messages. */
  name: string;
  /** Roughly the inverse of A's diagonal, and zero where there is no unknown. */
  weights: GPUBuffer;
  /** How much every fourth value counts towards the squared size of the solution. */
  lastLaneShare: number;
  residual: GPUBuffer;
  correction: GPUBuffer;
  image: GPUBuffer;
  /** correction ≈ A⁻¹ residual */
  cycle(): void;
  /** image = −A correction */
  apply(): void;
}

/** One cycle, made orthogonal to those kept. It gives the norms of residual and solution. */
export function gcrIteration(
  workspace: Workspace,
  system: PreconditionedSystem,
  solution: GPUBuffer,
) {
  const { gpu } = workspace;
  const { name, residual, correction, image } = system;
  const { projection, products } = projections(workspace, system, solution);
  const descend = projection(residual, solution, image, correction);
  const kept: ReturnType<typeof keptDirection>[] = [];

  function keptDirection(slot: number) {
    const [oldImage, oldCorrection] = ['image', 'correction'].map((part) =>
      workspace.buffer(`${name} ${part} ${slot}`, image.size / 4),
    );
    return {
      orthogonalise: projection(image, correction, oldImage, oldCorrection),
      store() {
        gpu.copy(image, oldImage);
        gpu.copy(correction, oldCorrection);
      },
    };
  }

  return async (cycle: number, capacity: number) => {
    if (cycle > 0) {
      const slot = (cycle - 1) % capacity;
      (kept[slot] ??= keptDirection(slot)).store();
    }
    system.cycle();
    system.apply();
    for (const direction of kept.slice(0, Math.min(cycle, capacity))) direction.orthogonalise();
    descend();
    const [overlap, imageSquared, residualSquared, solutionSquared] = await gpu.read(products);
    if (!Number.isFinite(overlap + imageSquared + residualSquared + solutionSquared)) {
      throw new SolverFailure(
        `the ${name} solver overflowed single precision; rescale the problem`,
      );
    }
    const removed = imageSquared > 0 ? overlap ** 2 / imageSquared : 0;
    // The difference cannot resolve a fall by more than three digits.
    const left = Math.max(residualSquared - removed, 1e-6 * residualSquared);
    const [before, after, size] = [residualSquared, left, solutionSquared].map(Math.sqrt);
    return { before, after, size };
  };
}

function projections(workspace: Workspace, system: PreconditionedSystem, solution: GPUBuffer) {
  const { gpu } = workspace;
  const { name, weights } = system;
  const vectors = weights.size / 16;
  const constants = {
    RUN: gpu.shape.valuesPerInvocation / 4,
    LAST_LANE_SHARE: system.lastLaneShare,
  };
  const count = Math.ceil(vectors / constants.RUN);
  const partials = workspace.buffer(`${name} partials`, 4 * count);
  const products = workspace.buffer('products', 4);
  const fold = stagedReduction(gpu, { partials, count, result: products });
  const [measure, project] = ['measure', 'project'].map((entry) =>
    gpu.kernel({ source: [SOURCE], entry, constants }),
  );
  function projection(
    remainder: GPUBuffer,
    estimate: GPUBuffer,
    image: GPUBuffer,
    direction: GPUBuffer,
  ) {
    return inOrder(
      measure.bind({ weights, solution, remainder, image, partials }, count),
      fold,
      project.bind({ products, remainder, estimate, image, direction }, vectors),
    );
  }
  return { projection, products };
}
