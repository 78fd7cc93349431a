import { describe, expect, test } from 'vitest';
import { readMeshFile } from '../../../domain/formats/mesh-file.ts';
import { writeStl } from '../../../domain/formats/stl.ts';
import { isosurface } from '../../../domain/geometry/isosurface.ts';
import { describeSpec, modelNamed } from '../../../domain/models/registry.ts';
import { resolveGrid, sampleOnGrid } from '../../../domain/spec/grid.ts';
import { parseSpec } from '../../../domain/spec/parse.ts';
import { Merger } from '../../../gpu-workers/models/scaffold/merge.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { mean } from '../../../validation/cases/scaffold/runs.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { testSimulation } from '../../support/gpu.ts';
import { design, rowOf, upload } from './designs.ts';

const CELLS = [32, 32, 32];
const BALL = { shape: 'sphere', centre: [16, 16, 16], radius: 12 };
const BALL_SHARE = ((4 / 3) * Math.PI * 12 ** 3) / 32 ** 3;
const solidShare = (phi) => mean(phi.map((value) => Number(value > 0.5)));
const merged = (regions, overrides = {}) =>
  new Merger(design(CELLS, { regions, ...overrides })).merge();

describe('regions', () => {
  test.each([
    [BALL, BALL_SHARE],
    [{ shape: 'half-space', point: [0, 8, 0], direction: [0, -2, 0] }, 1 / 4],
    [{ shape: 'box', min: [0, 0, 8], max: [16, 32, 24] }, 1 / 4],
    [
      { shape: 'cylinder', centre: [16, 16, 16], direction: [1, 0, 0], radius: 10, length: 16 },
      (Math.PI * 100 * 16) / 32 ** 3,
    ],
    [{ shape: 'band', from: 4, to: 8 }, (24 ** 3 - 16 ** 3) / 32 ** 3],
  ])('%o takes its share of the grid', async (extent, share) => {
    const { owners } = await merged([{ cellSize: 16 }, { cellSize: 16, extent }]);
    expect(mean(new Float32Array(owners))).toBeCloseTo(share, 2);
  });

  test.each(['network', 'sheet'])('a %s has its porosity', async (form) => {
    const { psi } = await merged([{ cellSize: 32, form, porosity: 0.7 }]);
    expect(Math.abs(solidShare(psi) - 0.3)).toBeLessThan(0.01);
  });

  test('a formula for a built-in surface gives that surface', async () => {
    const byName = await merged([{ cellSize: 32, surface: 'P' }]);
    const byFormula = await merged([
      { cellSize: 32, surface: 'formula', formula: '7*(cos(x) + cos(y) + cos(z))' },
    ]);
    expect(maxDifference(byName.psi, byFormula.psi)).toBeLessThan(0.01);
  });

  test('the nearest region fills a gap', async () => {
    const [alone, everywhere] = [
      await merged([{ cellSize: 16, extent: BALL }]),
      await merged([{ cellSize: 16 }]),
    ];
    expect(maxDifference(alone.psi, everywhere.psi)).toBeLessThan(1e-6);
  });

  test.each([
    [{ 'regions.0.porosity': 70 }, /regions.0.porosity: must be a fraction/],
    [{ 'regions.0.porosity': '0.5 + x/16' }, /regions.0.porosity: .* at \(/],
    [
      { 'regions.0.surface': 'formula', 'regions.0.formula': 'sqrt(cos(x))' },
      /formula: is not a finite/,
    ],
    [{ 'regions.0.surface': 'formula', 'regions.0.formula': 1 }, /formula: must vary/],
    [{ 'regions.0.extent': { shape: 'band', from: 3, to: 2 } }, /extent.to: must be above/],
    [
      { 'regions.0.extent': { shape: 'half-space', point: [0, 0, 0], direction: [0, 0, 0] } },
      /direction: must not be zero/,
    ],
    [{ booleans: [{ solid: { ...BALL, centre: [1, 2] } }] }, /booleans.0.solid.centre: needs 3/],
    [{ 'stop.tolerance': 1e-8 }, /stop.tolerance: must be at least 1e-6/],
    [{ 'params.dt': 50 }, /params.dt: .*at most 10/],
  ])('%o is refused', (overrides, message) => {
    expect(() => design(CELLS, overrides)).toThrow(message);
  });

  test('too few voxels per cell give a warning', () => {
    const [notice] = describeSpec(design(CELLS, { 'regions.0.cellSize': 8 })).notices;
    expect(notice).toMatchObject({ level: 'warning', path: 'regions.0.cellSize', suggestion: 16 });
  });
});

describe('the outer shape', () => {
  test('each Boolean leaves its share of solid', async () => {
    const simulation = await testSimulation(design(CELLS));
    const shares = {
      intersect: BALL_SHARE / 2,
      union: (1 + BALL_SHARE) / 2,
      subtract: (1 - BALL_SHARE) / 2,
    };
    const fields = {};
    for (const [operation, share] of Object.entries({
      ...shares,
      'subtract-from': BALL_SHARE / 2,
    })) {
      await simulation.apply({
        type: 'set',
        path: 'booleans',
        value: [{ operation, solid: BALL }],
      });
      fields[operation] = await simulation.readField('phi');
      expect(solidShare(fields[operation]), operation).toBeCloseTo(share, 2);
    }
    expect(
      solidShare(
        fields.intersect.map((value, cell) => Math.min(value, fields['subtract-from'][cell])),
      ),
    ).toBe(0);
  });

  test('a mesh in centimetres cuts as its primitive does', async () => {
    const grid = resolveGrid({ cells: CELLS, min: [0, 0, 0], max: [3.2, 3.2, 3.2] });
    const ball = sampleOnGrid(grid, (x, y, z) => 1.2 - Math.hypot(x - 1.6, y - 1.6, z - 1.6));
    const { file, readFile } = upload('ball.stl', writeStl(isosurface(ball, grid, { level: 0 })));
    const simulation = await testSimulation(design(CELLS, { booleans: [{ solid: BALL }] }), {
      readFile,
    });
    const expected = await simulation.readField('phi');
    await simulation.apply({
      type: 'set',
      path: 'booleans.0.solid',
      value: { shape: 'mesh', file, unit: 'cm' },
    });
    const inVoxels = (await simulation.readField('phi')).map(
      (value, cell) => 4 * Math.SQRT2 * Math.abs(value - expected[cell]),
    );
    const nearSurface = inVoxels.filter((_, cell) => Math.abs(expected[cell] - 0.5) < 0.08);
    expect(Math.max(...nearSurface)).toBeLessThan(0.05);
    expect(Math.max(...inVoxels)).toBeLessThan(0.25);
  });

  test.each([
    [undefined, 'm', 1],
    ['m', 'mm', 1000],
  ])('a small mesh of unit %s is fitted in %s', (unit, expectedUnit, scale) => {
    const box = resolveGrid({ cells: [1, 1, 1], min: [0.1, -0.4, 0], max: [0.15, 0, 0.04] });
    const bytes = writeStl(isosurface([1], box, { level: 0 }));
    const { min, max, volume, area } = readMeshFile(bytes, 'bar.stl');
    const shape = { file: upload('bar.stl', bytes).file, min, max, volume, area, unit };
    const spec = parseSpec(modelNamed('scaffold').withShape(presetSpec('bone'), shape));
    expect(spec.unit).toBe(expectedUnit);
    expect(spec.grid.min.every((low, axis) => low < scale * min[axis])).toBe(true);
    expect(spec.grid.max.every((high, axis) => high > scale * max[axis])).toBe(true);
    expect(spec.regions[0].cellSize).toBeLessThan(scale * 0.025);
    expect(describeSpec(spec).notices.filter(({ level }) => level === 'warning')).toEqual([]);
  });
});

describe('the report', () => {
  const lattice = (formula, porosity) => ({
    regions: [{ cellSize: 32, surface: 'formula', formula, porosity }],
  });

  test('measures a plate', async () => {
    const report = await (
      await testSimulation(design([64, 16, 16], lattice('cos(x)', 0.75)))
    ).report();
    expect(rowOf(report, 'Region 1')).toBeCloseTo(75, 0);
    expect(rowOf(report, 'Surface area')).toBeCloseTo(4 * 16 ** 2, 1);
    // Balls are centred on voxels, so a size may fall short by up to one.
    expect(Math.abs(rowOf(report, 'Wall thickness') - 7.5)).toBeLessThan(0.6);
    expect(Math.abs(rowOf(report, 'Pore size') - 23.5)).toBeLessThan(0.6);
    expect([rowOf(report, 'Solid pieces'), rowOf(report, 'Pore spaces')]).toEqual([3, 2]);
  });

  test('measures the area of a D cell, which grazes the walls, to 1%', async () => {
    const regions = [{ cellSize: 32, surface: 'D', porosity: 0.5 }];
    const report = await (await testSimulation(design(CELLS, { regions }))).report();
    expect(Math.abs(rowOf(report, 'Surface area') / (3.838 * 32 ** 2) - 1)).toBeLessThan(0.01);
  });

  test('finds a sealed ball of pore, measures its curvature and offers to fill it', async () => {
    const simulation = await testSimulation(
      design(CELLS, lattice('hypot(hypot(x - pi, y - pi), z - pi)', BALL_SHARE / 2)),
    );
    const report = await simulation.report();
    expect(rowOf(report, 'Mean curvature')).toBeCloseTo(2 / (12 / Math.cbrt(2)), 2);
    expect(report.histograms[0].weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1);
    const { path, suggestion } = report.notices.find(({ message }) => message.startsWith('Sealed'));
    await simulation.apply({ type: 'set', path, value: suggestion });
    expect(solidShare(await simulation.readField('phi'))).toBe(1);
  });

  test('warns of a design that falls apart, and offers to drop the islands', async () => {
    const simulation = await testSimulation(
      design(CELLS, { regions: [{ cellSize: 16, surface: 'P', porosity: 0.9 }] }),
    );
    const report = await simulation.report();
    expect(rowOf(report, 'Solid pieces')).toBe(27);
    const { path, suggestion } = report.notices.find(({ message }) =>
      message.includes('falls apart'),
    );
    await simulation.apply({ type: 'set', path, value: suggestion });
    const after = await simulation.report();
    expect(rowOf(after, 'Solid pieces')).toBe(1);
    expect(after.notices.some(({ message }) => message.includes('has been dropped'))).toBe(true);
  });

  test('dropping islands keeps a piece in each body of the outer shape', async () => {
    const gap = { shape: 'box', min: [12, -9, -9], max: [16, 41, 41] };
    const overrides = {
      booleans: [{ operation: 'subtract', solid: gap }],
      'params.dropIslands': true,
    };
    const report = await (await testSimulation(design(CELLS, overrides))).report();
    expect(rowOf(report, 'Solid pieces')).toBe(2);
  });
});
