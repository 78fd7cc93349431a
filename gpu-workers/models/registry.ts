import type { SolverFactory } from './solver.ts';

const SOLVERS: readonly SolverFactory[] = [];

export function solverFor(model: string): SolverFactory {
  const factory = SOLVERS.find((it) => it.model === model);
  if (!factory) throw new Error(`this worker has no solver for the model "${model}"`);
  return factory;
}
