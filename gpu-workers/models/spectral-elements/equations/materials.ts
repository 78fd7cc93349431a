/** Ψ = ¼ C² (C − 1)² and its derivatives. */
export const doubleWell = {
  value: (C: number) => 0.25 * (C * (C - 1)) ** 2,
  first: (C: number) => C * (C - 0.5) * (C - 1),
  second: (C: number) => 3 * C * (C - 1) + 0.5,
  third: (C: number) => 6 * C - 3,
};

/** Density or viscosity. C is clamped, since an overshoot would make a light gas's negative. */
export function mixture(C: number, ratio: number): number {
  return ratio + (1 - ratio) * Math.min(Math.max(C, 0), 1);
}

export function isMixed(C: number): boolean {
  return C > 0 && C < 1;
}

/** The equilibrium profile of C at a signed distance from the interface, positive in the drop. */
export function interfaceProfile(depth: number, epsilon: number): number {
  return 0.5 + 0.5 * Math.tanh(depth / (2 * Math.SQRT2 * epsilon));
}
