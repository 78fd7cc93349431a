import type { Vec3 } from '../spec/grid.ts';
import { forEachCell } from './cells.ts';
import { DisjointSets } from './disjoint-sets.ts';

export interface Components {
  /** Each cell's component, or −1. */
  labels: Int32Array;
  /** In cells, by label. */
  sizes: number[];
  touchesWall: boolean[];
}

/** The face-connected components of the cells that `isMember` picks. */
export function connectedComponents(cells: Vec3, isMember: (cell: number) => boolean): Components {
  const [nx, ny, nz] = cells;
  const labels = new Int32Array(nx * ny * nz);
  const sets = new DisjointSets(labels.length);
  forEachCell(cells, (cell, i, j, k) => {
    if (!isMember(cell)) return void (labels[cell] = -1);
    if (i > 0 && labels[cell - 1] === 0) sets.join(cell, cell - 1);
    if (j > 0 && labels[cell - nx] === 0) sets.join(cell, cell - nx);
    if (k > 0 && labels[cell - nx * ny] === 0) sets.join(cell, cell - nx * ny);
  });
  const sizes: number[] = [];
  const touchesWall: boolean[] = [];
  forEachCell(cells, (cell, i, j, k) => {
    if (labels[cell] < 0) return;
    const first = sets.find(cell);
    const label = (labels[cell] = first === cell ? sizes.push(0) - 1 : labels[first]);
    sizes[label]++;
    touchesWall[label] ||= i * j * k === 0 || i === nx - 1 || j === ny - 1 || k === nz - 1;
  });
  return { labels, sizes, touchesWall };
}
