import { describe, expect, test } from 'vitest';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { PaddedGrid } from '../../gpu-workers/numerics/padded/padded-grid.ts';
import { ConjugateGradient } from '../../gpu-workers/numerics/poisson/conjugate-gradient.ts';
import { MultigridPoisson } from '../../gpu-workers/numerics/poisson/multigrid.ts';
import { maxDifference } from '../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testGpu } from '../support/gpu.ts';
import { gradient, Lattice, onFace, withoutMean } from '../support/lattice.ts';

describe.each(SOFTWARE_BACKENDS)('on %s', (backend) => {
  test.each([
    [
      [64, 96],
      [false, false],
    ],
    [
      [45, 50],
      [true, true],
    ],
    [
      [18, 15, 12],
      [false, true, false],
    ],
  ])('a 1000-fold jump on %j, periodic %j, converges in a few cycles', async (cells, periodic) => {
    const gpu = await testGpu(backend);
    const grid = resolveGrid({ cells, min: cells.map(() => 0), max: cells });
    const lattice = new Lattice(cells);
    const rules = periodic.map((wraps) => (wraps ? 'periodic' : ['mirror', 'mirror']));
    const sample = (formula) => lattice.extend(lattice.tabulate(formula), rules);
    const depth = (cell) =>
      cells[0] / 4 - Math.hypot(...cell.map((it, axis) => it - 0.45 * cells[axis]));
    const density = sample((cell) => 500.5 - 499.5 * Math.tanh(depth(cell) / Math.SQRT2));
    const conductance = (axis, cell) =>
      cell[axis] || periodic[axis] ? 1 / onFace(density)(axis, cell) : 0;
    const exact = sample(([x, y, z = 0]) => Math.sin(x / 5 + z / 3) * Math.cos(y / 7));
    const rightSide = lattice.divergence(
      (axis, cell) => -conductance(axis, cell) * gradient(exact)(axis, cell),
    );

    const multigrid = new MultigridPoisson(new PaddedGrid(gpu, grid, periodic));
    const faces = lattice.points.flatMap((cell) =>
      lattice.axes.map((axis) => conductance(axis, cell)),
    );
    gpu.write(multigrid.conductances, Float32Array.from(faces));
    gpu.write(multigrid.residual, Float32Array.from(lattice.tabulate(rightSide)));
    multigrid.coarsen();
    const solver = new ConjugateGradient(gpu, multigrid);

    expect(await solver.converge(1e-5, 40)).toBeLessThanOrEqual(12);
    const solution = withoutMean(await gpu.read(solver.solution, grid.cellCount));
    expect(maxDifference(solution, withoutMean(lattice.tabulate(exact)))).toBeLessThan(1e-3);
  });
});
