import type { TwoPhaseSpec } from '../../../domain/models/two-phase/schema.ts';
import type { SolverFactory } from '../solver.ts';
import { RadialSolver } from './radial/solver.ts';
import { TwoPhaseSolver } from './solver.ts';

export const twoPhaseSolver: SolverFactory<TwoPhaseSpec> = {
  model: 'two-phase',
  version: 1,
  create: (spec, { gpu }) =>
    spec.grid.cells.length === 1 ? new RadialSolver(spec, gpu) : new TwoPhaseSolver(spec, gpu),
};
