import { centralGradient, forEachCell, lengthOf } from '../../../domain/geometry/cells.ts';
import type { Region } from '../../../domain/models/scaffold/schema.ts';
import type { Grid, Vec3 } from '../../../domain/spec/grid.ts';
import type { Zones } from './merge.ts';

/** The share of each voxel that lies outside φ = ½. */
export function poreShares(phi: Float32Array, cells: Vec3): Float32Array {
  const gradientAt = centralGradient(phi, cells);
  const shares = new Float32Array(phi.length);
  forEachCell(cells, (cell, i, j, k) => {
    const height = (0.5 - phi[cell]) / lengthOf(gradientAt(i, j, k)) || 0;
    shares[cell] = Math.min(Math.max(0.5 + height, 0), 1);
  });
  return shares;
}

/**
 * Marks the voxels in which each region's porosity is measured: those away from its seams if they
 * amount to half a cell, and otherwise all. Only voxels in the envelope count.
 */
export function measuredVoxels(
  { owners, isCore }: Zones,
  regions: Region[],
  grid: Grid,
  envelope?: Uint8Array,
): Uint8Array {
  const coreVoxels = new Float64Array(regions.length);
  const shows = (cell: number) => (envelope ? envelope[cell] : 1);
  for (let cell = 0; cell < owners.length; cell++)
    coreVoxels[owners[cell]] += isCore[cell] & shows(cell);
  const isThin = regions.map(({ cellSize }, index) =>
    Number(coreVoxels[index] * grid.cellVolume < cellSize ** 3 / 2),
  );
  return owners.map((owner, cell) => (isCore[cell] | isThin[owner]) & shows(cell));
}

/** The mean of `values` over each region's measured voxels; NaN for a region that has none. */
export function regionMeans(
  values: Float32Array,
  owners: Uint8Array,
  isMeasured: Uint8Array,
  regionCount: number,
): Float64Array {
  const [sums, counts] = [new Float64Array(regionCount), new Float64Array(regionCount)];
  for (let cell = 0; cell < owners.length; cell++) {
    sums[owners[cell]] += isMeasured[cell] * values[cell];
    counts[owners[cell]] += isMeasured[cell];
  }
  return sums.map((sum, region) => sum / counts[region]);
}
