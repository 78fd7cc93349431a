import type { Grid, Vec3 } from '../spec/grid.ts';

const CELLS_PER_TURN = 2 ** 20;

/** Each cell's best site so far, or −1, and what that site costs there. */
export interface SiteMap {
  sites: Int32Array;
  costs: Float32Array;
}

export function emptySiteMap({ cellCount }: Grid): SiteMap {
  return {
    sites: new Int32Array(cellCount).fill(-1),
    costs: new Float32Array(cellCount).fill(Infinity),
  };
}

export function offerSite(
  { sites, costs }: SiteMap,
  cell: number,
  site: number,
  cost: number,
): void {
  if (!(cost < costs[cell])) return;
  sites[cell] = site;
  costs[cell] = cost;
}

/**
 * Sweeps the grid forwards and backwards, offering each cell the sites of the neighbours just
 * visited. With distance as the cost, that finds very nearly the nearest site, in linear time.
 */
export async function spreadSites(
  map: SiteMap,
  [nx, ny, nz]: Vec3,
  costAt: (site: number, i: number, j: number, k: number) => number,
): Promise<void> {
  const { sites } = map;
  function offer(cell: number, neighbour: number, i: number, j: number, k: number): void {
    const site = sites[neighbour];
    if (site >= 0 && site !== sites[cell]) offerSite(map, cell, site, costAt(site, i, j, k));
  }
  function sweepRow(j: number, k: number, alongY: number, alongZ: number): void {
    const row = (k * ny + j) * nx;
    const hasRowBehind = j - alongY >= 0 && j - alongY < ny;
    const hasSliceBehind = alongZ !== 0 && k - alongZ >= 0 && k - alongZ < nz;
    for (let i = 0, cell = row; i < nx; i++, cell++) {
      if (hasSliceBehind) offer(cell, cell - alongZ * nx * ny, i, j, k);
      if (hasRowBehind) offer(cell, cell - alongY * nx, i, j, k);
      if (i > 0) offer(cell, cell - 1, i, j, k);
    }
    for (let i = nx - 2; i >= 0; i--) offer(row + i, row + i + 1, i, j, k);
  }
  const slicesPerTurn = Math.ceil(CELLS_PER_TURN / (nx * ny));
  for (const alongZ of [1, -1]) {
    for (let k = alongZ > 0 ? 0 : nz - 1; k >= 0 && k < nz; k += alongZ) {
      for (let j = 0; j < ny; j++) sweepRow(j, k, 1, alongZ);
      for (let j = ny - 2; j >= 0; j--) sweepRow(j, k, -1, 0);
      // A large grid takes seconds, in which a worker must still send its heartbeat.
      if ((k + 1) % slicesPerTurn === 0) await new Promise((resolve) => setTimeout(resolve));
    }
  }
}

/** The squared physical distance from a cell to one of `points`, which are in cell indices. */
export function squaredDistanceTo(points: Float32Array, [hx, hy, hz]: Vec3) {
  return (site: number, i: number, j: number, k: number) =>
    ((points[3 * site] - i) * hx) ** 2 +
    ((points[3 * site + 1] - j) * hy) ** 2 +
    ((points[3 * site + 2] - k) * hz) ** 2;
}
