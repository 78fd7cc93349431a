import type { Pacer } from '../pacer.ts';

export interface SolveControl {
  /** Stop once √(residual · preconditioned residual) has fallen by this factor. */
  tolerance: number;
  maxIterations: number;
  pacer: Pacer;
  onProgress?(reduction: number): void;
  /** How much each iteration lowers the squared energy norm of the error. Float64 solves only. */
  onDescent?(amount: number): void;
}

export interface Solution {
  /** Valid until the next solve. */
  correction: Float64Array;
  iterations: number;
  /** The factor that was reached: above the tolerance, or NaN, if the solve failed. */
  reduction: number;
}

/** Preconditioned conjugate gradients for LᵀL δ = load, from δ = 0. It keeps nothing between solves. */
export interface LinearSolver {
  /** Stores L on one element, ordered [term][point]. */
  setElement(element: number, coefficients: Float64Array): void;
  solve(load: Float64Array, control: SolveControl): Promise<Solution>;
  dispose(): void;
}
