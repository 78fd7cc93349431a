import { contourLines } from '../../../../domain/geometry/contour.ts';
import type { Grid } from '../../../../domain/spec/grid.ts';

/** Proportional to the distance from the interface, so that linear interpolation is accurate. */
export function depthOf(phase: number): number {
  return Math.atanh(Math.min(0.9999, Math.max(-0.9999, phase)));
}

/** The area within each closed c = 0 contour of a 2D field, largest first. Holes are left out. */
export function dropAreas(phase: Float32Array, grid: Grid): number[] {
  return contourLines(phase.map(depthOf), grid, { level: 0, capped: true })
    .map(({ points }) =>
      points.reduce((area, [x, y], index) => {
        const [previousX, previousY] = points.at(index - 1)!;
        return area + (previousX * y - x * previousY) / 2;
      }, 0),
    )
    .filter((area) => area > 0)
    .sort((a, b) => b - a);
}
