import { squareSegments } from './level-lattice.ts';

/*
 * The marching-cubes table, derived rather than listed. Corner c lies at (c & 1, c >> 1 & 1,
 * c >> 2). An edge is named 3 * corner + axis, by its lower corner. Both cubes at a face cut it
 * alike, and no triangle adds an edge within a face, so the surface is closed and manifold.
 */

/** Each face's corners, anticlockwise from outside. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const [u, v] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  return [[0, v, u + v, u], [0, u, u + v, v].map((corner) => corner + (1 << axis))];
});

const FACE_EDGES = FACES.map((corners) =>
  corners.map((corner, side) => {
    const next = corners[(side + 1) % 4];
    return 3 * Math.min(corner, next) + Math.log2(corner ^ next);
  }),
);

function loops(insideCorners: number): number[][] {
  const next = new Map<number, number>();
  FACES.forEach((corners, face) => {
    const isInside = corners.map((corner) => Boolean((insideCorners >> corner) & 1));
    for (const [from, to] of squareSegments(isInside)) {
      next.set(FACE_EDGES[face][to], FACE_EDGES[face][from]);
    }
  });
  const found: number[][] = [];
  for (const start of next.keys()) {
    if (found.flat().includes(start)) continue;
    const loop = [start];
    for (let edge = next.get(start)!; edge !== start; edge = next.get(edge)!) loop.push(edge);
    found.push(loop);
  }
  return found;
}

const shareFace = (a: number, b: number) =>
  FACE_EDGES.some((edges) => edges.includes(a) && edges.includes(b));

/** Clips ears, and backs out of any choice that forces a diagonal into a face. */
function triangulate(loop: number[]): number[] | undefined {
  if (loop.length === 3) return loop;
  for (const [index, ear] of loop.entries()) {
    const [before, after] = [loop.at(index - 1)!, loop[(index + 1) % loop.length]];
    const rest = !shareFace(before, after) && triangulate(loop.toSpliced(index, 1));
    if (rest) return [before, ear, after, ...rest];
  }
  return undefined;
}

/** For each set of inside corners, the edges that hold its triangles' vertices. */
export const CUBE_CASES = Array.from({ length: 256 }, (_, insideCorners) =>
  Uint8Array.from(loops(insideCorners).flatMap((loop) => triangulate(loop)!)),
);
