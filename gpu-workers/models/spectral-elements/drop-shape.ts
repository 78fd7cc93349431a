import type { Lattice } from './space/lattice.ts';

const LEVEL = 0.5;

interface Vertex {
  x: number;
  y: number;
  /** C − ½ */
  depth: number;
  v: number;
}

/**
 * Park's measures of the region C > ½, from planes taken as linear on the triangles of a fine
 * lattice. Without such a region, all but the area are NaN.
 */
export function measureDrop(lattice: Lattice, planeC: Float64Array, planeV: Float64Array) {
  const [C, v] = [lattice.evaluate(planeC), lattice.evaluate(planeV)];
  const columns = lattice.x.length;
  const vertex = (point: number): Vertex => ({
    x: lattice.x[point % columns],
    y: lattice.y[Math.floor(point / columns)],
    depth: C[point] - LEVEL,
    v: v[point],
  });
  const sums = { area: 0, y: 0, v: 0, perimeter: 0 };

  function addTriangle(...points: number[]): void {
    if (points.every((point) => C[point] <= LEVEL)) return;
    const { polygon, crossings } = clip(points.map(vertex));
    const [a] = polygon;
    for (let i = 2; i < polygon.length; i++) {
      const [b, c] = [polygon[i - 1], polygon[i]];
      const area = ((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
      sums.area += area;
      sums.y += (area * (a.y + b.y + c.y)) / 3;
      sums.v += (area * (a.v + b.v + c.v)) / 3;
    }
    const [from, to] = crossings;
    if (to) sums.perimeter += Math.hypot(to.x - from.x, to.y - from.y);
  }

  for (let row = 0; row + columns < C.length; row += columns) {
    for (let point = row; point + 1 < row + columns; point++) {
      addTriangle(point, point + 1, point + columns + 1);
      addTriangle(point, point + columns + 1, point + columns);
    }
  }
  const { area, perimeter } = sums;
  return {
    area,
    centroidY: sums.y / area,
    fallSpeed: Math.abs(sums.v / area),
    circularity: perimeter > 0 ? (2 * Math.sqrt(Math.PI * area)) / perimeter : NaN,
  };
}

/** The part of a triangle with positive depth, and where its edges cross zero. */
function clip(triangle: Vertex[]): { polygon: Vertex[]; crossings: Vertex[] } {
  const polygon: Vertex[] = [];
  const crossings: Vertex[] = [];
  triangle.forEach((from, corner) => {
    const to = triangle[(corner + 1) % 3];
    if (from.depth > 0) polygon.push(from);
    if (from.depth > 0 === to.depth > 0) return;
    const along = from.depth / (from.depth - to.depth);
    const mix = (key: keyof Vertex) => from[key] + along * (to[key] - from[key]);
    const crossing = { x: mix('x'), y: mix('y'), depth: 0, v: mix('v') };
    polygon.push(crossing);
    crossings.push(crossing);
  });
  return { polygon, crossings };
}
