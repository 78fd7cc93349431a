import { stridesOf } from '../../../domain/geometry/cells.ts';
import { connectedComponents, type Components } from '../../../domain/geometry/components.ts';
import type { Vec3 } from '../../../domain/spec/grid.ts';

/** A body of the outer shape keeps a piece if it has this share of the largest body's volume. */
const LEAST_BODY_SHARE = 0.02;

export const solidPieces = (phi: Float32Array, cells: Vec3) =>
  connectedComponents(cells, (cell) => phi[cell] > 0.5);

export const poreSpaces = (phi: Float32Array, cells: Vec3) =>
  connectedComponents(cells, (cell) => phi[cell] <= 0.5);

/** The labels of the largest piece in each body. */
export function mainPieces({ labels, sizes }: Components, bodies?: Components): Set<number> {
  const least = LEAST_BODY_SHARE * (bodies?.sizes ?? []).reduce((a, b) => Math.max(a, b), 0);
  const largest = new Map<number, number>();
  for (let cell = 0, unseen = 0; unseen < sizes.length; cell++) {
    // Labels count up in the order of their first cells.
    if (labels[cell] !== unseen) continue;
    const piece = unseen++;
    const body = bodies?.labels[cell] ?? 0;
    if (bodies && bodies.sizes[body] < least) continue;
    if (!largest.has(body) || sizes[piece] > sizes[largest.get(body)!]) largest.set(body, piece);
  }
  return new Set(largest.values());
}

/** Removes all but the main pieces, in place. Returns the share of the solid that went. */
export function dropIslands(phi: Float32Array, cells: Vec3, bodies?: Components): number {
  const pieces = solidPieces(phi, cells);
  const kept = mainPieces(pieces, bodies);
  const isDropped = pieces.sizes.map((_, piece) => !kept.has(piece));
  return erase(phi, cells, pieces, isDropped, 0) / (pieces.sizes.reduce((a, b) => a + b, 0) || 1);
}

/** Fills the pores that do not reach a wall of the grid, in place. */
export function fillCavities(phi: Float32Array, cells: Vec3): void {
  const pores = poreSpaces(phi, cells);
  erase(
    phi,
    cells,
    pores,
    pores.touchesWall.map((isOpen) => !isOpen),
    1,
  );
}

/** Sets components to `background`, with the diffuse halo around them. Returns their size. */
function erase(
  phi: Float32Array,
  cells: Vec3,
  { labels }: Components,
  isErased: boolean[],
  background: number,
): number {
  const strides = stridesOf(cells);
  const neighbours = (cell: number) =>
    strides.flatMap((stride, axis) => {
      const index = Math.floor(cell / stride) % cells[axis];
      return [index > 0 ? cell - stride : cell, index < cells[axis] - 1 ? cell + stride : cell];
    });
  const contrast = (cell: number) => Math.abs(phi[cell] - background);
  const isKept = (cell: number) => labels[cell] >= 0 && !isErased[labels[cell]];

  const queue: number[] = [];
  const isQueued = new Uint8Array(phi.length);
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] >= 0 && isErased[labels[cell]]) queue.push(cell);
  }
  const size = queue.length;
  for (const cell of queue) {
    for (const next of neighbours(cell)) {
      // The halo ends where it fades, rises towards another piece, or places that piece's surface.
      const fades = contrast(next) < contrast(cell) && contrast(next) > 0.01;
      if (isQueued[next] || labels[next] >= 0 || !fades || neighbours(next).some(isKept)) continue;
      isQueued[next] = 1;
      queue.push(next);
    }
  }
  for (const cell of queue) phi[cell] = background;
  return size;
}
