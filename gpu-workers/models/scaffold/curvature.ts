import { centralGradient, forEachCrossing, lengthOf } from '../../../domain/geometry/cells.ts';
import type { Vec3 } from '../../../domain/spec/grid.ts';

/** Voxels left out at each wall, where the mirror bends the surface. */
export const WALL_MARGIN = 4;

interface CurvatureSamples {
  values: number[];
  /** Proportional to area. */
  weights: number[];
}

/** The curvature wherever a grid edge crosses φ = ½, in the cells that `isCounted` picks. */
export function curvatureSamples(
  phi: Float32Array,
  curvature: Float32Array,
  cells: Vec3,
  isCounted: (cell: number) => boolean,
): CurvatureSamples {
  const samples: CurvatureSamples = { values: [], weights: [] };
  const gradientAt = centralGradient(phi, cells);
  forEachCrossing(phi, cells, 0.5, ({ cell, next, axis, index, fraction }) => {
    const isClear = (at: number, along: number) =>
      at >= WALL_MARGIN && at + Number(along === axis) < cells[along] - WALL_MARGIN;
    if (!isCounted(cell) || !index.every(isClear)) return;
    const [near, far] = [index, index.with(axis, index[axis] + 1)].map(([i, j, k]) => {
      const gradient = gradientAt(i, j, k);
      return gradient[axis] / lengthOf(gradient) || 0;
    });
    samples.values.push(curvature[cell] + fraction * (curvature[next] - curvature[cell]));
    samples.weights.push(Math.abs(near + fraction * (far - near)));
  });
  return samples;
}

export function meanAndSpread({ values, weights }: CurvatureSamples): {
  mean: number;
  spread: number;
} {
  const total = weights.reduce((sum, weight) => sum + weight, 0) || 1;
  const average = (of: (value: number) => number) =>
    values.reduce((sum, value, at) => sum + weights[at] * of(value), 0) / total;
  const mean = average((value) => value);
  return { mean, spread: Math.sqrt(average((value) => (value - mean) ** 2)) };
}
