import { poreSpaces, solidPieces } from '../../../gpu-workers/models/scaffold/clean-up.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { rowsOf, type Check, type ValidationCase } from '../../check.ts';
import { cellsOf, cube, mean, porosityBetween } from './runs.ts';

function layers(name: string, run: RunResult, expected: number[], tolerance: number): Check[] {
  return expected.map((percent, layer) => {
    const ours = porosityBetween(run, 'phi', 64 * layer + 16, 64 * layer + 48);
    return rowsOf(name)(
      `porosity in the middle of layer ${layer + 1} (%)`,
      ours,
      percent,
      tolerance,
    );
  });
}

export const gradedGyroid: ValidationCase = {
  name: 'scaffold/graded-gyroid',
  async run() {
    const uncorrected = await runPreset('graded-gyroid', { 'params.correctPorosity': false });
    const checks = [
      ...layers('Graded gyroid, uncorrected', uncorrected, [48.37, 71.45, 95.78], 0.2),
      ...layers('Graded gyroid', await runPreset('graded-gyroid'), [50, 70, 90], 0.3),
    ];
    return { checks };
  },
};

const gradedByFormula: ValidationCase = {
  name: 'scaffold/graded-by-formula',
  async run() {
    const run = await runPreset('graded-gyroid', {
      regions: [{ cellSize: 32, porosity: '0.4 + 0.45*x/192' }],
    });
    const checks = [0, 1, 2, 3, 4, 5].map((cell) => {
      const ours = porosityBetween(run, 'phi', 32 * cell, 32 * cell + 32);
      return rowsOf('Gyroid from 40% to 85%')(
        `porosity of cell ${cell + 1} (%)`,
        ours,
        40 + 7.5 * (cell + 0.5),
        0.5,
      );
    });
    return { checks };
  },
};

const freeSphere: ValidationCase = {
  name: 'scaffold/free-sphere',
  async run() {
    // A formula of one period across the grid, whose 12-voxel ball has this porosity.
    const formula = '-hypot(hypot(x - pi, y - pi), z - pi)';
    const porosity = 1 - ((4 / 3) * Math.PI * 12 ** 3) / 48 ** 3;
    const regions = [{ surface: 'formula', formula, cellSize: 48, porosity }];
    const checks: Check[] = [];
    for (const [dt, expected] of [
      [0.5, 0.9419],
      [0.25, 0.9705],
      [0.1, 0.9881],
    ]) {
      const params = { beta: 0, dt, correctPorosity: false };
      const { fields } = await runPreset('merge-p-g', {
        grid: cube(48),
        regions,
        params,
        stop: { time: 20 },
        sampleEvery: 100,
      });
      checks.push(
        rowsOf(`Free sphere, Δt = ${dt}`)(
          'final ÷ initial Σφ',
          mean(fields.phi) / mean(fields.psi),
          expected,
          0.002,
        ),
      );
    }
    return { checks };
  },
};

const cylinder: ValidationCase = {
  name: 'scaffold/cylinder',
  async run() {
    const run = await runPreset('hollow-cylinder', { booleans: [], 'params.dropIslands': false });
    const row = rowsOf('Two scales of P around an axis');
    const checks = [
      row('steps to 1e-4', run.outcome.step, 20, 1),
      row('solid fraction before', 1 - run.samples[0].values.porosity, 0.5093, 5e-4),
      row('solid fraction after', 1 - run.last.porosity, 0.5105, 5e-4),
      row('solid components', solidPieces(run.fields.phi, cellsOf(run)).sizes.length, 1),
      row('pore components', poreSpaces(run.fields.phi, cellsOf(run)).sizes.length, 1),
    ];
    return { checks };
  },
};

export default [gradedGyroid, gradedByFormula, freeSphere, cylinder];
