import { legendre } from './shapes.ts';

/** A quadrature rule on [−1, 1], with its points in rising order. */
export interface Rule {
  points: number[];
  weights: number[];
}

const NEWTON_STEPS = 12;

function refine(guess: number, newtonStep: (xi: number) => number): number {
  let xi = guess;
  for (let step = 0; step < NEWTON_STEPS; step++) xi -= newtonStep(xi);
  return xi;
}

/** Exact to degree 2·count − 1. */
export function gaussRule(count: number): Rule {
  const slope = (xi: number) => {
    const L = legendre(count, xi);
    return (count * (L[count - 1] - xi * L[count])) / (1 - xi * xi);
  };
  const points = Array.from({ length: count }, (_, index) =>
    refine(
      -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5)),
      (xi) => legendre(count, xi)[count] / slope(xi),
    ),
  );
  return { points, weights: points.map((xi) => 2 / ((1 - xi * xi) * slope(xi) ** 2)) };
}

/** Includes both ends, and is exact to degree 2·count − 3. */
export function lobattoRule(count: number): Rule {
  const degree = count - 1;
  const points = Array.from({ length: count }, (_, index) =>
    refine(-Math.cos((Math.PI * index) / degree), (xi) => {
      const L = legendre(degree, xi);
      return (xi * L[degree] - L[degree - 1]) / (count * L[degree]);
    }),
  );
  const weights = points.map((xi) => 2 / (degree * count * legendre(degree, xi)[degree] ** 2));
  return { points, weights };
}
