import { formatNumber } from '../../../domain/format-number.ts';
import { SolverFailure } from '../solver.ts';
import { gcrIteration, type PreconditionedSystem } from './gcr-iteration.ts';
import type { Workspace } from './workspace.ts';

/** A round that falls short is repeated with more directions, whose memory is taken only then. */
const KEPT_DIRECTIONS = { usual: 4, stubborn: 16 };
const CYCLES_PER_ROUND = 40;
const MAX_ROUNDS = 12;
/** After more cycles than this, the updated residual may have drifted from the true one. */
const TRUSTED_CYCLES = 6;
/** The largest true residual that may be put down to rounding. */
const ROUNDING_LIMIT = 1e-3;
/** The square of a smaller norm is about to underflow, so the residual counts as zero. */
const NEGLIGIBLE = 1e-16;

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
  const iterate = gcrIteration(workspace, system, solution);

  /** Cycles from the true residual. The updated residual is cheaper, but falls below rounding. */
  async function round({ tolerance, reduction, floor }: Accuracy, capacity: number) {
    computeResidual();
    const first = await iterate(0, capacity);
    const start = first.before;
    const meetsGoal = ({ after, size }: typeof first) =>
      after <= Math.max(NEGLIGIBLE, floor * Math.max(size, start)) ||
      after <= Math.min(tolerance * size, reduction * start);
    let [last, cycles] = [first, 1];
    while (!meetsGoal(last) && cycles < CYCLES_PER_ROUND) last = await iterate(cycles++, capacity);
    const isReached = meetsGoal(last);
    // A solution that has shrunk below the first residual has lost digits on the way.
    const isTrusted = cycles <= TRUSTED_CYCLES && start <= Math.max(last.size, NEGLIGIBLE);
    return {
      cycles,
      start,
      relativeStart: start / first.size,
      isReached,
      isDone: isReached && isTrusted,
    };
  }

  return async (accuracy) => {
    let latest = await round(accuracy, KEPT_DIRECTIONS.usual);
    if (latest.isDone) return latest.cycles;
    let [cycles, isStubborn] = [latest.cycles, false];
    for (let rounds = 1; ; rounds++) {
      const earlier = latest;
      isStubborn ||= !earlier.isReached;
      latest = await round(accuracy, KEPT_DIRECTIONS[isStubborn ? 'stubborn' : 'usual']);
      cycles += latest.cycles;
      const acceptable = latest.isReached ? ROUNDING_LIMIT : accuracy.tolerance;
      if (latest.isDone || latest.relativeStart <= acceptable) return cycles;
      if (rounds === MAX_ROUNDS || (rounds > 1 && latest.start > 0.7 * earlier.start)) {
        throw stall(system.name, latest.relativeStart, cycles);
      }
    }
  };
}

function stall(name: string, residual: number, cycles: number): SolverFailure {
  return new SolverFailure(
    `the ${name} solver stalled at a relative residual of ${formatNumber(residual, 2)} after ` +
      `${cycles} cycles, so its result cannot be trusted; open any blocked passage, or reduce ` +
      'the contrast between solid and fluid',
  );
}
