import type { Stroke } from '../../domain/edits.ts';
import { cellCentre, vec3, type Grid } from '../../domain/spec/grid.ts';
import { strokeDistance } from '../../domain/spec/shapes.ts';

/** Beyond this many ε from a stroke, its profile is −1 to float32 precision. */
const REACH = 12;

/** Unites a field of ±1 with a stroke filled with `phase`, edged by the equilibrium profile. */
export function paintStroke(
  values: Float32Array,
  grid: Grid,
  { points, radius }: Stroke,
  epsilon: number,
  phase: 1 | -1,
): void {
  const margin = radius + REACH * epsilon;
  const [nx, ny] = grid.cells;
  for (let segment = 0; segment < Math.max(1, points.length - 1); segment++) {
    const ends = points.slice(segment, segment + 2);
    const distance = strokeDistance({ points: ends, radius });
    const along = (axis: number) => ends.map((point) => (point[axis] ?? 0) - grid.min[axis]);
    const cell = (axis: number, offset: number) =>
      Math.min(grid.cells[axis], Math.max(0, Math.round(offset / grid.spacing[axis])));
    const low = vec3((axis) => cell(axis, Math.min(...along(axis)) - margin));
    const high = vec3((axis) => cell(axis, Math.max(...along(axis)) + margin));
    for (let k = low[2]; k < high[2]; k++) {
      for (let j = low[1]; j < high[1]; j++) {
        for (let i = low[0]; i < high[0]; i++) {
          const inside = distance(
            cellCentre(grid, 0, i),
            cellCentre(grid, 1, j),
            cellCentre(grid, 2, k),
            0,
          );
          const index = (k * ny + j) * nx + i;
          values[index] =
            phase * Math.max(phase * values[index], Math.tanh(inside / (Math.SQRT2 * epsilon)));
        }
      }
    }
  }
}
