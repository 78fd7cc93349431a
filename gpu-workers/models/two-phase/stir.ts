import type { Stroke } from '../../../domain/edits.ts';
import { vec3, type Grid, type Vec3 } from '../../../domain/spec/grid.ts';

/** The push fades to nothing at this many brush radii. */
const REACH = 1.5;

/**
 * Adds a stroke's push, of at most `speed`, to a dense staggered velocity. A drag pushes along
 * its nearest segment; a click spins the fluid about z.
 */
export function stir(velocity: Float32Array, grid: Grid, stroke: Stroke, speed: number): void {
  const reach = Math.max(1, stroke.radius / grid.h) * REACH;
  const points = stroke.points.map((point) =>
    vec3((axis) => ((point[axis] ?? 0) - grid.min[axis]) / grid.h),
  );
  const drags = points
    .slice(1)
    .map((end, index) => [points[index], end])
    .filter(([start, end]) => start.some((value, axis) => value !== end[axis]));
  const nearest = new Float32Array(grid.cellCount).fill(reach);
  const push = new Float32Array(velocity.length);

  for (const [start, end] of drags.length > 0 ? drags : [[points[0], points[0]]]) {
    const span = vec3((axis) => end[axis] - start[axis]);
    const length = Math.hypot(...span);
    const tangent = vec3((axis) => span[axis] / (length || 1));
    forCellsNear(grid, start, end, reach, (index, centre) => {
      const along = tangent.reduce((sum, it, axis) => sum + it * (centre[axis] - start[axis]), 0);
      const foot = Math.min(length, Math.max(0, along));
      const offset = vec3((axis) => centre[axis] - start[axis] - foot * tangent[axis]);
      const distance = Math.hypot(...offset);
      if (distance >= nearest[index]) return;
      nearest[index] = distance;
      const strength = speed * (1 - (distance / reach) ** 2) ** 2;
      const spin = [(-3 * offset[1]) / reach, (3 * offset[0]) / reach, 0];
      for (let axis = 0; axis < grid.dimensions; axis++) {
        push[axis * grid.cellCount + index] = strength * (length > 0 ? tangent : spin)[axis];
      }
    });
  }
  // Repeated strokes must not pile up a speed that the time step cannot carry.
  push.forEach((value, face) => {
    const limit = Math.max(speed, Math.abs(velocity[face]));
    velocity[face] = Math.min(limit, Math.max(-limit, velocity[face] + value));
  });
}

/** Visits the cells in the box around two points, all in cell units. */
function forCellsNear(
  { cells }: Grid,
  start: Vec3,
  end: Vec3,
  margin: number,
  visit: (index: number, centre: Vec3) => void,
): void {
  const low = vec3((axis) => Math.max(0, Math.floor(Math.min(start[axis], end[axis]) - margin)));
  const high = vec3((axis) => Math.min(cells[axis], Math.max(start[axis], end[axis]) + margin));
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      for (let i = low[0]; i < high[0]; i++) {
        visit((k * cells[1] + j) * cells[0] + i, [i + 0.5, j + 0.5, k + 0.5]);
      }
    }
  }
}
