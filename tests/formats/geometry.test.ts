import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeStl } from '../../domain/formats/stl.ts';
import { contourLines } from '../../domain/geometry/contour.ts';
import { isosurface } from '../../domain/geometry/isosurface.ts';
import { localThickness } from '../../domain/geometry/local-thickness.ts';
import { meshDistance } from '../../domain/geometry/mesh-distance.ts';
import { meshMeasures } from '../../domain/geometry/triangle-mesh.ts';
import { resolveGrid, sampleOnGrid } from '../../domain/spec/grid.ts';
import { shapeDistance } from '../../domain/spec/shapes.ts';
import { maxDifference } from '../../validation/compare.ts';
import { facetsOf, manifoldFault, volumeOf } from './mesh-checks.ts';
import { BOX } from './samples.ts';

const cube = (side, low = -1, high = 1) =>
  resolveGrid({ cells: [side, side, side], min: [low, low, low], max: [high, high, high] });

/** Small grids, near and far from the origin, with values on the level and not finite. */
const randomFields = (axes) =>
  fc
    .tuple(
      fc.array(fc.integer({ min: 1, max: 6 }), { minLength: axes, maxLength: axes }),
      fc.constantFrom(0, -0.3, 5000),
    )
    .chain(([cells, low]) => {
      const grid = resolveGrid({ cells, min: cells.map(() => low), max: cells.map(() => low + 1) });
      const value = fc.oneof(
        fc.constantFrom(0, 1, 0.5, 0.50000006, NaN),
        fc.float({ min: 0, max: 1 }),
      );
      const values = fc.array(value, { minLength: grid.cellCount, maxLength: grid.cellCount });
      return fc.record({
        grid: fc.constant(grid),
        values,
        inside: fc.constantFrom('above', 'below'),
      });
    });

const signedArea = ({ points }) =>
  points.reduce(
    (sum, [x, y], at) => sum + ((points.at(at - 1)[0] - x) * (y + points.at(at - 1)[1])) / 2,
    0,
  );

describe('isosurfaces', () => {
  test('the STL of any field is closed, oriented outwards and manifold', () => {
    const property = fc.property(randomFields(3), ({ grid, values, inside }) => {
      const facets = facetsOf(writeStl(isosurface(values, grid, { level: 0.5, inside })));
      expect(manifoldFault(facets)).toBeUndefined();
      expect(volumeOf(facets) > 0).toBe(
        values.some((it) => (inside === 'above' ? it > 0.5 : it < 0.5)),
      );
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test('so is that of each way to fill a cube', () => {
    for (let corners = 0; corners < 256; corners++) {
      const values = Array.from({ length: 8 }, (_, corner) => (corners >> corner) & 1);
      expect(
        manifoldFault(facetsOf(writeStl(isosurface(values, cube(2), { level: 0.5 })))),
      ).toBeUndefined();
    }
  });

  test('an eighth of a ball is capped flat at the walls', () => {
    const grid = cube(32, 0, 1);
    const values = sampleOnGrid(grid, (x, y, z) => 0.64 - x * x - y * y - z * z);
    const measure = (capped) => meshMeasures(isosurface(values, grid, { level: 0, capped }));
    expect(measure(true).volume / ((Math.PI / 6) * 0.8 ** 3)).toBeCloseTo(1, 2);
    expect(measure(false).area / ((Math.PI / 2) * 0.64)).toBeCloseTo(1, 2);
    expect(measure(true).area / (((5 * Math.PI) / 4) * 0.64)).toBeCloseTo(1, 2);
  });
});

describe('contours', () => {
  test('a ring gives two loops with the inside on their left, and a wall ends a line', () => {
    const grid = resolveGrid({ cells: [64, 64], min: [-1, -1], max: [1, 1] });
    const ring = sampleOnGrid(grid, (x, y) => 0.2 - Math.abs(Math.hypot(x, y) - 0.6));
    const areas = contourLines(ring, grid, { level: 0 }).map(signedArea);
    expect(maxDifference(areas, [0.64 * Math.PI, -0.16 * Math.PI])).toBeLessThan(2e-3);
    const slope = sampleOnGrid(grid, (x) => x);
    expect(contourLines(slope, grid, { level: 0 })).toEqual([
      {
        points: [
          [0, 1],
          [0, -1],
        ],
        closed: false,
      },
    ]);
  });

  test('capped lines are closed, and enclose what the extruded mesh does', () => {
    const property = fc.property(randomFields(2), ({ grid, values, inside }) => {
      fc.pre(grid.min[0] < 1);
      const lines = contourLines(values, grid, { level: 0.5, inside, capped: true });
      const { volume } = meshMeasures(isosurface(values, grid, { level: 0.5, inside }));
      expect(lines.every((line) => line.closed)).toBe(true);
      const area = lines.reduce((sum, line) => sum + signedArea(line), 0);
      expect(Math.abs(area - volume / grid.h)).toBeLessThan(0.02);
    });
    fc.assert(property, { seed: 6, numRuns: 200 });
  });
});

describe('distances', () => {
  const grid = cube(40, -0.95, 4.05);
  const boxDistance = (max) =>
    sampleOnGrid(grid, shapeDistance({ shape: 'box', min: [0, 0, 0], max }, {}));

  test('a box has the right sign everywhere, and its distance to within a cell', async () => {
    const [ours, exact] = [await meshDistance(BOX, grid), boxDistance([1, 2, 3])];
    expect(ours.map(Math.sign)).toEqual(exact.map(Math.sign));
    expect(maxDifference(ours, exact)).toBeLessThan(grid.h);
  });

  test('overlapping bodies count as their union', async () => {
    const shifted = BOX.positions.map((value, at) => value + (at % 3 === 0 ? 0.75 : 0));
    const both = {
      positions: Float32Array.of(...BOX.positions, ...shifted),
      indices: Uint32Array.of(...BOX.indices, ...BOX.indices.map((index) => index + 8)),
    };
    expect(maxDifference(await meshDistance(both, grid), boxDistance([1.75, 2, 3]))).toBeLessThan(
      grid.h,
    );
  });

  test('grid lines through the edges of a mesh do not leak', async () => {
    const aligned = cube(10, -1.25, 3.75);
    const inside = (await meshDistance(BOX, aligned)).filter((distance) => distance > 0.1);
    expect(inside).toHaveLength(1 * 3 * 5);
  });

  test('the local thickness of a ball is its diameter throughout', async () => {
    const ball = cube(41);
    const values = sampleOnGrid(ball, (x, y, z) => 0.7 - Math.hypot(x, y, z));
    const inside = (await localThickness(values, ball, 0, () => true)).filter(
      (_, cell) => values[cell] > 0,
    );
    expect(
      maxDifference(
        inside,
        inside.map(() => 1.4),
      ),
    ).toBeLessThan(ball.h / 4);
  });
});
