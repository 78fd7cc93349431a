/** The Legendre polynomials L₀ … L_degree at ξ. */
export function legendre(degree: number, xi: number): number[] {
  const values = [1, xi];
  for (let k = 2; k <= degree; k++) {
    values.push(((2 * k - 1) * xi * values[k - 1] - (k - 1) * values[k - 2]) / k);
  }
  return values;
}

// Polynomials on [−1, 1], lowest power first.
const CONTINUOUS_VERTICES = { left: [[1 / 2, -1 / 2]], right: [[1 / 2, 1 / 2]] };
const QUADRATIC_BUBBLE = [1, 0, -1];
const HERMITE_VERTICES = {
  left: [
    [1 / 2, -3 / 4, 0, 1 / 4],
    [1 / 4, -1 / 4, -1 / 4, 1 / 4],
  ],
  right: [
    [1 / 2, 3 / 4, 0, -1 / 4],
    [-1 / 4, -1 / 4, 1 / 4, 1 / 4],
  ],
};

function polynomial(coefficients: number[], xi: number, derivative: number): number {
  if (derivative === 0) return coefficients.reduceRight((sum, next) => sum * xi + next, 0);
  const slope = coefficients.slice(1).map((coefficient, power) => coefficient * (power + 1));
  return polynomial(slope, xi, derivative - 1);
}

/** The bubble φₖ, k ≥ 4, whose second derivative is the normalised Legendre polynomial Lₖ₋₂. */
export function bubble(k: number, xi: number, derivative = 0): number {
  const L = legendre(k, xi);
  const integralOf = (n: number) => (L[n + 1] - L[n - 1]) / (2 * n + 1);
  const scale = Math.sqrt((2 * k - 3) / 2);
  if (derivative === 2) return scale * L[k - 2];
  if (derivative === 1) return scale * integralOf(k - 2);
  return (scale * (integralOf(k - 1) - integralOf(k - 3))) / (2 * k - 3);
}

/**
 * An element's shapes, or their derivatives in ξ. From order 3 they are the C¹ Hermite family:
 * left value, left slope, bubbles, right value, right slope. Orders 1 and 2 serve only in time.
 * At any order, the first shape alone is non-zero at ξ = −1.
 */
export function shapesAt(order: number, xi: number, derivative = 0): number[] {
  const at = (coefficients: number[]) => polynomial(coefficients, xi, derivative);
  const { left, right } = order >= 3 ? HERMITE_VERTICES : CONTINUOUS_VERTICES;
  const bubbles = order === 2 ? [at(QUADRATIC_BUBBLE)] : [];
  for (let k = 4; k <= order; k++) bubbles.push(bubble(k, xi, derivative));
  return [...left.map(at), ...bubbles, ...right.map(at)];
}

/** The coefficients of the straight line from `left` at ξ = −1 to `right` at ξ = 1. */
export function lineCoefficients(order: number, left: number, right: number): number[] {
  const slope = order >= 3 ? [(right - left) / 2] : [];
  const bubbles = new Array<number>(order - 1 - 2 * slope.length).fill(0);
  return [left, ...slope, ...bubbles, right, ...slope];
}
