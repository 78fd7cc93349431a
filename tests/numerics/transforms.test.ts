import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../domain/random.ts';
import { isFastSize, requireFastSizes } from '../../domain/spec/fast-sizes.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { PaddedGrid } from '../../gpu-workers/numerics/padded/padded-grid.ts';
import { planRadices } from '../../gpu-workers/numerics/transforms/butterfly.ts';
import { LineTransform } from '../../gpu-workers/numerics/transforms/line-transform.ts';
import {
  createWorkspace,
  SpectralSolver,
} from '../../gpu-workers/numerics/transforms/spectral-solver.ts';
import { maxDifference } from '../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testGpu } from '../support/gpu.ts';
import { Lattice } from '../support/lattice.ts';

/** Entry j of mode k on a line of n, by definition. */
const MODES = {
  cosine: (n, k, j) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (j + 0.5)) / n),
  sine: (n, k, j) => Math.sqrt((k ? 2 : 1) / n) * Math.sin((Math.PI * (n - k) * (j + 0.5)) / n),
  'face-sine': (n, k, j) => Math.sqrt(2 / n) * Math.sin((Math.PI * k * j) / n),
  periodic: (n, k, j) => Math.sqrt(2 / n) * Math.sin((2 * Math.PI * k * j) / n + Math.PI / 4),
};

const RULES = {
  cosine: ['mirror', 'mirror'],
  sine: [0, 0],
  'face-sine': 'faces',
  periodic: 'periodic',
};

async function randomField(backend, cells) {
  const grid = resolveGrid({ cells, min: cells.map(() => 0), max: cells });
  const padded = new PaddedGrid(await testGpu(backend), grid, []);
  const random = seededRandom(7);
  const values = Float32Array.from({ length: grid.cellCount }, () => random() - 0.5);
  const buffer = padded.buffer();
  padded.write(buffer, values);
  return { padded, values, buffer, lattice: new Lattice(cells) };
}

describe.each(SOFTWARE_BACKENDS)('on %s', (backend) => {
  test.each([
    ['cosine', [30, 5], 0],
    ['sine', [30, 5], 0],
    ['periodic', [30, 5], 0],
    ['face-sine', [30, 5], 0],
    ['cosine', [5, 9], 1],
    ['face-sine', [5, 9], 1],
    ['periodic', [4, 540], 1],
    ['sine', [6, 4, 8], 2],
  ])(
    'the %s transform of %j along axis %i is its definition, and inverts',
    async (basis, cells, axis) => {
      const { padded, values, buffer, lattice } = await randomField(backend, cells);
      const transform = new LineTransform(padded, axis, basis, createWorkspace(padded).scratch);
      const length = cells[axis];
      const field = lattice.extend(
        values,
        cells.map((_, it) => (it === axis ? RULES[basis] : 'periodic')),
      );
      const expected = lattice.tabulate((cell) => {
        let sum = 0;
        for (let j = 0; j < length; j++)
          sum += MODES[basis](length, cell[axis], j) * field(cell.with(axis, j));
        return sum;
      });

      transform.toModes({ buffer }, { buffer }).forEach((pass) => pass());
      expect(maxDifference(await padded.read(buffer), expected)).toBeLessThan(5e-6);
      transform.fromModes({ buffer }, { buffer }).forEach((pass) => pass());
      expect(maxDifference(await padded.read(buffer), lattice.tabulate(field))).toBeLessThan(5e-6);
    },
  );

  test.each([
    [[30, 5], ['periodic', 'sine'], 4],
    [[30, 5], ['cosine', 'sine'], 2],
    [[30, 5], ['sine', 'sine'], 2],
    [[30, 5], ['face-sine', 'cosine'], 2],
    [[6, 4, 8], ['cosine', 'face-sine', 'periodic'], 4],
  ])('the solver on %j with %j inverts an operator of order %i', async (cells, bases, order) => {
    const biharmonic = order === 4 ? 0.5 : 0;
    const { padded, values, buffer, lattice } = await randomField(backend, cells);
    new SpectralSolver(padded, bases, createWorkspace(padded), order)
      .setOperator({ identity: 1, laplacian: 2, biharmonic })
      .bind({ buffer }, { buffer })();
    const extend = (it) =>
      lattice.extend(
        it,
        bases.map((basis) => RULES[basis]),
      );
    const solution = extend(await padded.read(buffer));
    const once = extend(lattice.tabulate(lattice.laplacian(solution)));
    const applied = lattice.tabulate(
      (cell) => solution(cell) - 2 * once(cell) + biharmonic * lattice.laplacian(once)(cell),
    );
    expect(maxDifference(applied, lattice.tabulate(extend(values)))).toBeLessThan(2e-5);
  });
});

test('every allowed size has a plan of at most four passes', () => {
  for (let size = 4; size <= 8192; size++) {
    if (!isFastSize(size)) continue;
    const radices = planRadices(size);
    expect(radices.reduce((product, radix) => product * radix)).toBe(size);
    expect(radices.length).toBeLessThanOrEqual(4);
  }
});

test('other sizes are refused, with the nearest that work', () => {
  const [problem, ...others] = requireFastSizes({ cells: [60, 130], min: [0, 0], max: [1, 1] });
  expect(others).toEqual([]);
  expect(problem.message).toMatch(/130 cells along y.*128 and 135/);
  expect(() => planRadices(14)).toThrow(/2, 3 and 5/);
});
