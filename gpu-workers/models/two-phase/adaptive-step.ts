import { formatNumber } from '../../../domain/format-number.ts';
import type { Physics } from '../../../domain/models/two-phase/physics.ts';
import {
  capillaryStepLimit,
  COURANT_LIMIT,
  gravityStepLimit,
} from '../../../domain/models/two-phase/time-step.ts';
import { SolverFailure } from '../solver.ts';

/** Steps between two readings of the speed. It counts steps, not batches, so replay is exact. */
export const ADAPTATION_INTERVAL = 4;

/** Leaves room for the flow to speed up before the next reading. */
const SAFETY = 0.8;
const LARGEST_GROWTH = 1.25;
const SMALLEST_SHARE = 1e-6;

/** The step to take after steps of `current`, given the flow's greatest speed. */
export function adaptStep(physics: Physics, current: number, speed: number): number {
  const advective = (SAFETY * COURANT_LIMIT * physics.grid.h) / speed;
  if (!(advective > SMALLEST_SHARE * current)) {
    throw new SolverFailure(`diverged: the speed has reached ${formatNumber(speed)}`);
  }
  const waves = Math.min(capillaryStepLimit(physics), gravityStepLimit(physics));
  return Math.min(physics.dt, waves, advective, LARGEST_GROWTH * current);
}
