import type { ScaffoldSpec } from '../../../domain/models/scaffold/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import type { Merger, PorosityRequest, Zones } from './merge.ts';
import { measuredVoxels, poreShares, regionMeans } from './porosity.ts';

const MAX_TRIALS = 5;
const GAIN = 0.7;
/** A trial this close ends the search. Its own correction is still applied. */
const CLOSE_ENOUGH = 0.002;
const LARGEST_OFFSET = 0.2;
/** Offsets are linear in the target porosity between knots at 0, 0.1, … 1. */
const INTERVALS = 10;

interface CorrectionJob {
  spec: ScaffoldSpec;
  merger: Merger;
  envelope?: Uint8Array;
  /** Returns the steady φ for a target. */
  relax(psi: Float32Array, progress: (fraction: number) => void): Promise<Float32Array>;
  progress(fraction: number): void;
}

const knotBelow = (target: number) => Math.min(Math.floor(target * INTERVALS), INTERVALS - 1);

/** Relaxation shifts porosity. This finds, by trial runs, the request that cancels the shift. */
export async function correctedRequest(job: CorrectionJob): Promise<PorosityRequest> {
  const { spec, merger } = job;
  const grid = resolveGrid(spec.grid);
  const offsets = spec.regions.map(() => new Float64Array(INTERVALS + 1));
  const request: PorosityRequest = (region, target) => {
    const knot = knotBelow(target);
    const [below, above] = [offsets[region][knot], offsets[region][knot + 1]];
    return target + below + (target * INTERVALS - knot) * (above - below);
  };

  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const { psi, ...zones } = await merger.merge(request);
    const phi = await job.relax(psi, (fraction) => job.progress((trial + fraction) / MAX_TRIALS));
    const isMeasured = measuredVoxels(zones, spec.regions, grid, job.envelope);
    const pores = poreShares(phi, grid.cells);
    const excess = pores.map((share, cell) => share - zones.targets[cell]);
    const errors = regionMeans(excess, zones.owners, isMeasured, offsets.length);
    const drift = poreShares(psi, grid.cells).map((share, cell) => pores[cell] - share);
    const tallies = tallyByKnot(drift, zones, isMeasured, offsets.length);

    let worst = 0;
    offsets.forEach((knots, region) => {
      if (Number.isNaN(errors[region])) return;
      const cellVoxels = spec.regions[region].cellSize ** 3 / grid.cellVolume;
      localErrors(knots, tallies[region], cellVoxels).forEach((local, knot) => {
        const error = errors[region] + local;
        worst = Math.max(worst, Math.abs(error));
        knots[knot] = Math.min(
          Math.max(knots[knot] - GAIN * error, -LARGEST_OFFSET),
          LARGEST_OFFSET,
        );
      });
    });
    if (worst < CLOSE_ENOUGH) break;
  }
  return request;
}

interface Tally {
  voxels: Float64Array;
  drift: Float64Array;
}

/** Shares each measured voxel between the two knots around its target. */
function tallyByKnot(
  drift: Float32Array,
  { owners, targets }: Zones,
  isMeasured: Uint8Array,
  regionCount: number,
): Tally[] {
  const tallies = Array.from({ length: regionCount }, () => ({
    voxels: new Float64Array(INTERVALS + 1),
    drift: new Float64Array(INTERVALS + 1),
  }));
  for (let cell = 0; cell < owners.length; cell++) {
    if (!isMeasured[cell]) continue;
    const tally = tallies[owners[cell]];
    const knot = knotBelow(targets[cell]);
    const upper = targets[cell] * INTERVALS - knot;
    tally.voxels[knot] += 1 - upper;
    tally.voxels[knot + 1] += upper;
    tally.drift[knot] += (1 - upper) * drift[cell];
    tally.drift[knot + 1] += upper * drift[cell];
  }
  return tallies;
}

/**
 * How a graded region's error varies with its target, about the region's mean. A thin layer's own
 * porosity depends on where it cuts the lattice, so this uses the drift from ψ to φ, and trusts
 * a knot by how much of a cell it has seen.
 */
function localErrors(
  offsets: Float64Array,
  { voxels, drift }: Tally,
  cellVoxels: number,
): Float64Array {
  const total = (values: Float64Array) => values.reduce((sum, value) => sum + value);
  const sums = drift.map((sum, knot) => sum + voxels[knot] * offsets[knot]);
  const mean = total(sums) / total(voxels);
  return sums.map((sum, knot) => (sum - voxels[knot] * mean) / (voxels[knot] + cellVoxels / 8));
}
