import { isosurface } from '../../../domain/geometry/isosurface.ts';
import { meshMeasures } from '../../../domain/geometry/triangle-mesh.ts';
import { latticeOf } from '../../../domain/models/scaffold/lattice.ts';
import type { ScaffoldSpec } from '../../../domain/models/scaffold/schema.ts';
import { forEachCell } from '../../../domain/geometry/cells.ts';
import { resolveGrid, type Grid } from '../../../domain/spec/grid.ts';
import { solidPieces } from '../../../gpu-workers/models/scaffold/clean-up.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { rowsOf, type Check, type ValidationCase } from '../../check.ts';
import { cellsOf, cube, mean, porosityBetween, runLattice, SURFACES } from './runs.ts';

/** Each list is ordered as `SURFACES`. */
const AREAS = [2.352, 3.838, 3.092, 3.553];
const SOLID_FRACTIONS = [0.5, 0.5, 0.5, 0.5307];
const LEVELS = { 70: [0.6992, 0.3438, 0.6162, 1.6169], 90: [1.6212, 0.676, 1.1971, 2.6902] };
const RELAXED = [
  { cellSize: 32, percent: 70, after: [70.73, 72.06, 72.04, 73.87] },
  { cellSize: 32, percent: 90, after: [90.61, 93.46, 91.79, 92.24] },
  { cellSize: 64, percent: 70, after: [70.22, 70.53, 70.44, 71.13] },
  { cellSize: 64, percent: 90, after: [90.15, 90.85, 90.57, 90.5] },
];

/** Leaves out the half voxel at each wall, where the surface is only a mirror's guess. */
function areaBetweenCentres(values: Float32Array, grid: Grid): number {
  const { positions, indices } = isosurface(values, grid, { level: 0, capped: false });
  const isOnWall = (vertex: number) =>
    positions.subarray(3 * vertex, 3 * vertex + 3).some((it) => it === 0 || it === grid.max[0]);
  const inner = indices.filter(
    (_, at) => !indices.subarray(at - (at % 3), at - (at % 3) + 3).some(isOnWall),
  );
  return meshMeasures({ positions, indices: inner }).area;
}

export const nodalSurfaces: ValidationCase = {
  name: 'scaffold/nodal-surfaces',
  async run() {
    const side = 64;
    const grid = resolveGrid(cube(side + 1));
    const angles = Array.from({ length: side + 1 }, (_, at) => (2 * Math.PI * (at + 0.5)) / side);
    const checks = SURFACES.flatMap((surface, at) => {
      const { regions } = presetSpec('merge-p-g', { 'regions.0.surface': surface }) as ScaffoldSpec;
      const { valuesAt, levelFor } = latticeOf(regions[0], {});
      const sample = valuesAt([angles, angles, angles]);
      const values = new Float32Array(grid.cellCount);
      forEachCell(grid.cells, (cell, i, j, k) => (values[cell] = sample(i, j, k)));
      const area = areaBetweenCentres(values, grid);
      const period = values.filter((_, cell) =>
        [0, 1, 2].every((axis) => Math.floor(cell / (side + 1) ** axis) % (side + 1) < side),
      );
      const row = rowsOf(`Nodal ${surface}`);
      return [
        row('area of a unit cell', area / side ** 2, AREAS[at], 0.015 * AREAS[at]),
        row(
          'fraction with f > 0',
          mean(period.map((it) => Number(it > 0))),
          SOLID_FRACTIONS[at],
          0.005,
        ),
        row('level for 70% porosity', levelFor(0.7), LEVELS[70][at], 0.005),
        row('level for 90% porosity', levelFor(0.9), LEVELS[90][at], 0.005),
      ];
    });
    return { checks };
  },
};

const porosityDrift: ValidationCase = {
  name: 'scaffold/porosity-drift',
  async run() {
    const checks: Check[] = [];
    for (const { cellSize, percent, after } of RELAXED) {
      for (const [at, surface] of SURFACES.entries()) {
        const run = await runLattice({ surface, cellSize, porosity: percent / 100 });
        const row = rowsOf(`${percent}% ${surface}, ${cellSize} voxels a cell`);
        checks.push(row('porosity after (%)', 100 * run.last.porosity, after[at], 0.1));
        if (cellSize !== 32 || percent !== 90) continue;
        const { sizes } = solidPieces(run.fields.phi, cellsOf(run));
        const largest = (100 * Math.max(...sizes)) / sizes.reduce((sum, size) => sum + size);
        checks.push(
          surface === 'P'
            ? row('solid components', sizes.length, 27)
            : row('largest piece (%)', largest, surface === 'gyroid' ? { min: 95 } : { max: 10 }),
        );
      }
    }
    const soft = await runLattice({ porosity: 0.7 }, { 'params.beta': 0.1 });
    checks.push(
      rowsOf('70% gyroid, β = 0.1')('porosity after (%)', 100 * soft.last.porosity, 73.12, 0.1),
    );
    return { checks };
  },
};

const correctedLattices: ValidationCase = {
  name: 'scaffold/corrected-lattices',
  async run() {
    const checks: Check[] = [];
    const requests = { 70: [69.3, 68.2, 68.2, 66.4], 90: [89.4, 86.4, 88.1, 86.6] };
    for (const percent of [70, 90] as const) {
      for (const [at, surface] of SURFACES.entries()) {
        const requested = await runLattice({ surface, porosity: requests[percent][at] / 100 });
        const corrected = await runLattice(
          { surface, porosity: percent / 100 },
          { 'params.correctPorosity': true },
        );
        const row = rowsOf(`${percent}% ${surface}`);
        checks.push(
          row(
            `porosity from a request of ${requests[percent][at]}% (%)`,
            porosityBetween(requested, 'phi'),
            percent,
            0.2,
          ),
          row('corrected porosity (%)', porosityBetween(corrected, 'phi'), percent, 0.2),
        );
      }
    }
    return { checks };
  },
};

export default [nodalSurfaces, porosityDrift, correctedLattices];
