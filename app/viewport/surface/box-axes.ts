import { greatest } from 'd3-array';
import { AXES, vec3, type Grid, type Vec3 } from '../../../domain/spec/grid.ts';
import type { Display } from '../../../domain/view/display.ts';
import { contains } from '../../../domain/view/projection.ts';
import { ticksAlong } from '../drawing/axes.ts';
import { withUnit, writeLabel, type Pen } from '../drawing/pen.ts';
import { toScreen, type Perspective } from './orbit.ts';

const SHORTEST_LABELLED_PIXELS = 40;

/** The four edges of the domain that run along `axis`. */
export function boxEdges({ min, max }: Grid, axis: number): [Vec3, Vec3][] {
  return [0, 1, 2, 3].map((edge) => {
    const end = (along: number) =>
      vec3((it) => {
        if (it === axis) return along;
        return (edge >> (((it - axis + 3) % 3) - 1)) & 1 ? max[it] : min[it];
      });
    return [end(min[axis]), end(max[axis])];
  });
}

/** Labels the lowest edges along x and z, and the leftmost along y. */
export function drawBoxAxes(pen: Pen, { grid, units }: Display, perspective: Perspective): void {
  for (const [axis, name] of AXES.entries()) {
    const edges = boxEdges(grid, axis).map((edge) => edge.map((it) => toScreen(perspective, it)));
    const [start, end] = greatest(edges, ([a, b]) => (name === 'y' ? -a[0] - b[0] : a[1] + b[1]))!;
    const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    const length = Math.hypot(dx, dy);
    if (length < SHORTEST_LABELLED_PIXELS) continue;
    const side = (name === 'y' ? dy : dx) > 0 ? 1 : -1;
    const write = (text: string, share: number, away: number) => {
      const x = start[0] + share * dx - (1.25 * side * away * dy) / length;
      const y = start[1] + share * dy + (side * away * dx) / length;
      if (contains(perspective.area, [x, y], 40)) writeLabel(pen, text, [x, y]);
    };
    for (const { label, share } of ticksAlong(grid.min[axis], grid.max[axis], length, 90)) {
      write(label, share, 14);
    }
    write(withUnit(name, units.length), 0.5, 36);
  }
}
