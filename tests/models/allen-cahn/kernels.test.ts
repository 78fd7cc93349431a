import { describe, expect, test } from 'vitest';
import { parseSpec } from '../../../domain/spec/parse.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testSimulation } from '../../support/gpu.ts';
import { referenceRun } from './reference.ts';

const STEPS = 12;
const steady = { u: '20*sin(3*y + 1)', v: '15*cos(4*x)' };

// Droplets cross the sides, and sizes are ragged, so that every ghost is used.
function specFor(cells, params, velocity = {}, periodic = {}) {
  const max = cells.map((count) => count / 20);
  const droplet = (radius, at) => ({
    shape: 'sphere',
    radius,
    centre: max.map((size, axis) => size * at[axis]),
  });
  return parseSpec({
    model: 'allen-cahn',
    grid: { cells, min: cells.map(() => 0), max },
    params: { dt: '0.08*h^2', ...params },
    velocity,
    periodic,
    initial: { shapes: [droplet(0.21, [0.13, 0.17, 0.23]), droplet(0.17, [0.83, 0.91, 0.79])] },
  });
}

const CASES = {
  'at rest between walls': specFor([20, 37], {}),
  'first order, periodic in x': specFor(
    [16, 18],
    { advection: 'upwind1', mobility: 'constant' },
    steady,
    { x: true },
  ),
  'fifth order, ragged rows': specFor([19, 35], { mobility: 'standard' }, steady),
  'Runge–Kutta, ragged and periodic': specFor([17, 13], { integrator: 'rk3' }, steady, {
    x: true,
    y: true,
  }),
  'no anti-curvature, unsteady flow': specFor(
    [16, 12],
    { antiCurvature: false },
    { u: '30*y*cos(900*t)', v: '20*sin(4*x - 700*t)' },
  ),
  'advection only': specFor([12, 16], { mobility: 'none', conserveMass: false }, { v: steady.v }),
  '3D, fifth order': specFor([12, 9, 8], {}, { ...steady, w: '10*sin(9*x - 2)' }, { z: true }),
  '3D, ragged, first order': specFor(
    [9, 7, 10],
    { advection: 'upwind1' },
    { w: '40*(y - 0.2)' },
    { x: true },
  ),
};

describe.each(Object.entries(CASES))('%s', (_name, spec) => {
  let expected;
  test.each(SOFTWARE_BACKENDS)('matches float64 on %s', async (backend) => {
    expected ??= referenceRun(spec, STEPS);
    const simulation = await testSimulation(spec, { backend });
    expect(maxDifference(await simulation.readField('phi'), expected)).toBeGreaterThan(0.01);
    await simulation.advance(STEPS);
    expect(maxDifference(await simulation.readField('phi'), expected)).toBeLessThan(2e-5);
  });
});
