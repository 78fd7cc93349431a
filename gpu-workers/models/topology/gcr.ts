import { formatNumber } from '../../../domain/format-number.ts';
import { stagedReduction } from '../../numerics/reduce.ts';
import { wgsl } from '../../webgpu/kernel.ts';
import { SolverFailure } from '../solver.ts';
import { inOrder, type Workspace } from './workspace.ts';

const SOURCE = wgsl(import.meta.url, 'gcr.wgsl');

/** A round that falls short is repeated with more directions, whose memory is taken only then. */
const KEPT_DIRECTIONS = { usual: 4, stubborn: 16 };
const CYCLES_PER_ROUND = 40;
const MAX_ROUNDS = 12;
/** After more cycles than this, the updated residual may have drifted from the true one. */
const TRUSTED_CYCLES = 6;
/** The largest true residual that may be put down to rounding. */
const ROUNDING_LIMIT = 1e-3;

/** When a solve may stop. Residuals are relative to the solution, in the energy norm. */
export interface Accuracy {
  /** The residual must be below this, */
  tolerance: number;
  /** and below this share of what it was, */
  reduction: number;
  /** unless it is below this. */
  floor: number;
}

/** As far as float32 goes: for the start, and after an edit. */
export const CONVERGED: Accuracy = { tolerance: 1e-5, reduction: 0, floor: 3e-8 };
/** Keeps up with a design that changes a little at every step. */
export const TRACKING: Accuracy = { tolerance: 1e-4, reduction: 0.5, floor: 3e-7 };
/** For a time step, whose error adds up: resolves even a small change to a hundredth. */
export const STEPPING: Accuracy = { tolerance: 1e-4, reduction: 0.01, floor: 3e-8 };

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

/** Solves to an accuracy from the present contents of the solution, and returns the cycles taken. */
export type Solve = (accuracy: Accuracy) => Promise<number>;

/**
 * Generalised conjugate residuals, keeping the last few directions. It removes the handful of
 * errors that multigrid leaves where a coarse grid cannot see a thin wall.
 */
export function gcrSolver(
  workspace: Workspace,
  system: PreconditionedSystem,
  solution: GPUBuffer,
  computeResidual: () => void,
): Solve {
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

  async function iterate(cycle: number, capacity: number) {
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
  }

  return async ({ tolerance, reduction, floor }) => {
    let [cycles, wanted, relative] = [0, 0, Infinity];
    let capacity = KEPT_DIRECTIONS.usual;
    for (let round = 0, earlierStart = Infinity; round < MAX_ROUNDS; round++) {
      computeResidual();
      let [start, isReached] = [0, false];
      for (let cycle = 0; cycle < CYCLES_PER_ROUND && !isReached; cycle++) {
        const { before, after, size } = await iterate(cycle, capacity);
        if (cycle === 0) [start, relative] = [before, before / size];
        if (cycles++ === 0) wanted = reduction * before;
        isReached =
          after <= Math.max(floor * Math.max(size, start), Math.min(tolerance * size, wanted));
        if (isReached && cycle < TRUSTED_CYCLES && start <= size) return cycles;
      }
      if (round > 0 && relative <= (isReached ? ROUNDING_LIMIT : tolerance)) return cycles;
      if (round > 1 && start > 0.7 * earlierStart) break;
      if (!isReached) capacity = KEPT_DIRECTIONS.stubborn;
      earlierStart = start;
    }
    throw new SolverFailure(
      `the ${name} solver stalled at a relative residual of ${formatNumber(relative, 2)} after ` +
        `${cycles} cycles, so its result cannot be trusted; open any blocked passage, or reduce ` +
        'the contrast between solid and fluid',
    );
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
