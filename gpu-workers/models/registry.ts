import { allenCahnSolver } from './allen-cahn/solver.ts';
import { scaffoldSolver } from './scaffold/solver.ts';
import type { SolverFactory } from './solver.ts';
import { spectralElementsSolver } from './spectral-elements/solver.ts';
import { topologySolver } from './topology/solver.ts';
import { twoPhaseSolver } from './two-phase/factory.ts';

const SOLVERS: readonly SolverFactory[] = [
  scaffoldSolver,
  twoPhaseSolver,
  topologySolver,
  allenCahnSolver,
  spectralElementsSolver,
];

export function solverFor(model: string): SolverFactory {
  const factory = SOLVERS.find((it) => it.model === model);
  if (!factory) throw new Error(`this worker has no solver for the model "${model}"`);
  return factory;
}
