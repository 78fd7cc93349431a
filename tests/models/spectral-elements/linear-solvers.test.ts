import { describe, expect, it } from 'vitest';
import { stripProblem } from '../../../bench/cases/spectral-elements/strip-problem.ts';
import { DeviceSolver } from '../../../gpu-workers/models/spectral-elements/device/device-solver.ts';
import { NormalEquations } from '../../../gpu-workers/models/spectral-elements/linear/normal-equations.ts';
import { Pacer } from '../../../gpu-workers/models/spectral-elements/pacer.ts';
import { dot } from '../../../gpu-workers/models/spectral-elements/space/contraction.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testGpu } from '../../support/gpu.ts';

const pacer = new Pacer();
const FAST = 'fast-diagonalisation';

/** Oblong elements, and counts of degrees of freedom that need padding on the device. */
const smallProblem = (gpu, overrides = {}) =>
  stripProblem(gpu, 'spectral-manufactured', {
    'grid.cells': [3, 5],
    'params.timeOrder': 2,
    'params.mobility': 'degenerate',
    'params.weights': 'balanced',
    ...overrides,
  });

async function solve(equations, strip, tolerance, maxIterations) {
  await equations.linearise(strip, pacer);
  return equations.solver.solve(equations.load, { tolerance, maxIterations, pacer });
}

async function expectSameIterates(gpu, { space, strip }, system, preconditioner) {
  const [double, mixed] = ['double', 'mixed'].map(
    (precision) => new NormalEquations(space, system, { precision, preconditioner }, gpu),
  );
  const [expected, actual] = [await solve(double, strip, 0, 2), await solve(mixed, strip, 0, 2)];
  const largest = expected.correction.reduce((most, it) => Math.max(most, Math.abs(it)), 0);
  expect(actual.iterations).toBe(2);
  expect(maxDifference(actual.correction, expected.correction) / largest).toBeLessThan(1e-3);
  expect(actual.reduction / expected.reduction).toBeCloseTo(1, 2);
}

describe.each(SOFTWARE_BACKENDS)('on %s', (backend) => {
  it('the operator and both preconditioners match float64', async () => {
    const gpu = await testGpu(backend);
    const problem = await smallProblem(gpu);
    for (const { system } of [problem.solver.phase, problem.solver.flow]) {
      await expectSameIterates(gpu, problem, system, FAST);
      await expectSameIterates(gpu, problem, system, 'jacobi');
    }
  });
});

it('order 10 stays within the loop limit of llvmpipe', async () => {
  const gpu = await testGpu('llvmpipe');
  const highest = { 'grid.cells': [2, 1], 'params.order': 10, 'params.timeOrder': 10 };
  const problem = await smallProblem(gpu, highest);
  await expectSameIterates(gpu, problem, problem.solver.flow.system, 'jacobi');
});

it('the device gives the same bits however often the host looks', async () => {
  const gpu = await testGpu();
  const { solver, space, strip } = await smallProblem(gpu);
  const { system } = solver.flow;
  const solutions = [];
  for (const iterationsPerRead of [1, 64]) {
    const options = { precision: 'double', preconditioner: FAST };
    const equations = new NormalEquations(space, system, options, gpu);
    equations.solver = new DeviceSolver(
      gpu,
      space,
      system,
      equations.preconditioner,
      iterationsPerRead,
    );
    solutions.push(await solve(equations, strip, 0.1, 1000));
  }
  expect(solutions[0].iterations % 64).not.toBe(0);
  expect(solutions[1]).toEqual(solutions[0]);
});

it('fast diagonalisation finds Jacobi’s correction in a fifth of the iterations', async () => {
  const gpu = await testGpu();
  const { solver, space, strip } = await stripProblem(gpu, 'spectral-manufactured', {});
  for (const fast of [solver.phase, solver.flow]) {
    const options = { precision: 'double', preconditioner: 'jacobi' };
    const jacobi = new NormalEquations(space, fast.system, options, gpu);
    const [ours, theirs] = [
      await solve(fast, strip, 1e-5, 5000),
      await solve(jacobi, strip, 1e-5, 5000),
    ];
    expect(dot(theirs.correction, fast.load) / dot(ours.correction, fast.load)).toBeCloseTo(1, 5);
    expect(theirs.iterations).toBeGreaterThan(5 * ours.iterations);
  }
});
