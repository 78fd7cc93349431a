import { contourLines } from '../../../domain/geometry/contour.ts';
import { resolveGrid, type GridSpec } from '../../../domain/spec/grid.ts';

export type Point = [number, number];
export type Loop = Point[];

export function loopsAt(phi: Float32Array, grid: GridSpec, level = 0): Loop[] {
  return contourLines(phi, resolveGrid(grid), { level }).map(({ points }) => points);
}

const sides = (loop: Loop) =>
  loop.map((point, i): [Point, Point] => [point, loop[(i + 1) % loop.length]]);

export function areaOf(loop: Loop): number {
  return Math.abs(sides(loop).reduce((sum, [a, b]) => sum + a[0] * b[1] - b[0] * a[1], 0)) / 2;
}

export function circle(radius: number, [x, y]: Point, count = 2000): Loop {
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/** Carries points through a steady flow by the midpoint rule. */
export function carried(
  loop: Loop,
  velocity: (point: Point) => Point,
  time: number,
  steps = 2000,
): Loop {
  const along = ([x, y]: Point, [u, v]: Point, dt: number): Point => [x + dt * u, y + dt * v];
  const dt = time / steps;
  return loop.map((start) => {
    let point = start;
    for (let step = 0; step < steps; step++) {
      point = along(point, velocity(along(point, velocity(point), dt / 2)), dt);
    }
    return point;
  });
}

function distanceTo(loops: Loop[]): (point: Point) => number {
  const segments = loops.flatMap(sides);
  return ([x, y]) =>
    segments.reduce((nearest, [[ax, ay], [bx, by]]) => {
      const [dx, dy] = [bx - ax, by - ay];
      const t = Math.min(
        1,
        Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)),
      );
      return Math.min(nearest, Math.hypot(x - ax - t * dx, y - ay - t * dy));
    }, Infinity);
}

/** The length-weighted mean distance to the exact contour, and the Hausdorff distance. */
export function positionError(loops: Loop[], exact: Loop[]): { mean: number; hausdorff: number } {
  const toExact = distanceTo(exact);
  let length = 0;
  let weighted = 0;
  for (const [a, b] of loops.flatMap(sides)) {
    const side = Math.hypot(b[0] - a[0], b[1] - a[1]);
    length += side;
    weighted += (side * (toExact(a) + toExact(b))) / 2;
  }
  const distances = [...loops.flat().map(toExact), ...exact.flat().map(distanceTo(loops))];
  return { mean: weighted / length, hausdorff: Math.max(...distances) };
}

/** The least and greatest distance from φ = −0.9 to φ = 0.9, through the zero contour's sides. */
export function widthRange(phi: Float32Array, grid: GridSpec): [number, number] {
  const [inner, outer] = [0.9, -0.9].map((level) => distanceTo(loopsAt(phi, grid, level)));
  const widths = loopsAt(phi, grid)
    .flatMap(sides)
    .map(([a, b]): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])
    .map((middle) => inner(middle) + outer(middle));
  return [Math.min(...widths), Math.max(...widths)];
}

/** The area where two fields differ in sign, over the first one's area; 8 × 8 samples per cell. */
export function shapeError(before: Float32Array, after: Float32Array, [nx, ny]: number[]): number {
  const isInside = (phi: Float32Array, x: number, y: number) => {
    const [i, j] = [Math.floor(x), Math.floor(y)];
    const row = (at: number) => phi[at * nx + i] * (1 - x + i) + phi[at * nx + i + 1] * (x - i);
    return row(j) * (1 - y + j) + row(j + 1) * (y - j) > 0;
  };
  let inside = 0;
  let differing = 0;
  for (let y = 1 / 16; y < ny - 1; y += 1 / 8) {
    for (let x = 1 / 16; x < nx - 1; x += 1 / 8) {
      const was = isInside(before, x, y);
      inside += Number(was);
      differing += Number(was !== isInside(after, x, y));
    }
  }
  return differing / inside;
}
