import type { Region } from '../../../domain/models/scaffold/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { poreShares } from '../../../gpu-workers/models/scaffold/porosity.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';

export const SURFACES = ['P', 'D', 'gyroid', 'I-WP'] as const;

export const cube = (side: number) => ({
  cells: [side, side, side],
  min: [0, 0, 0],
  max: [side, side, side],
});

/** One lattice in a cube of 64 voxels, uncorrected unless `overrides` say otherwise. */
export function runLattice(region: Partial<Region>, overrides: Record<string, unknown> = {}) {
  return runPreset('merge-p-g', {
    grid: cube(64),
    regions: [{ cellSize: 32, ...region }],
    ...overrides,
  });
}

export const cellsOf = ({ spec }: RunResult) => resolveGrid(spec.grid).cells;

/** In percent, over the voxels whose x index lies in a range. */
export function porosityBetween(run: RunResult, field: string, from = 0, to = Infinity): number {
  const cells = cellsOf(run);
  const shares = poreShares(run.fields[field], cells).filter(
    (_, cell) => cell % cells[0] >= from && cell % cells[0] < to,
  );
  return 100 * mean(shares);
}

export const mean = (values: Float32Array) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
