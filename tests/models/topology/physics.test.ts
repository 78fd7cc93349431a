import { expect, test } from 'vitest';
import { presetSpec, runPreset } from '../../../gpu-workers/run/run-spec.ts';
import { FIXED_FLOWS, SOLVER_DESIGNS } from '../../../validation/cases/topology/flow.ts';
import {
  observedOrders,
  ORDER_FIELDS,
  smoothRun,
} from '../../../validation/cases/topology/order.ts';
import { forSteps, largestRise, square } from '../../../validation/cases/topology/runs.ts';
import { testSimulation } from '../../support/gpu.ts';

const relativeError = (ours, expected) => Math.abs(ours / expected - 1);

test.each(FIXED_FLOWS)('the power of a fixed design: %s', async (_, preset, overrides, power) => {
  const { last } = await runPreset(preset, { ...overrides, ...forSteps(0) });
  expect(relativeError(last.power, power)).toBeLessThan(1e-4);
});

test.each([
  ['bp-diffuser', 128, 30.385, 0.005],
  ['bp-bend', 64, 9.88, 0.01],
])('%s converges at %i² to its reference power, downhill', async (preset, cells, power, share) => {
  const run = await runPreset(preset, square(cells));
  expect(run.outcome.cause).toBe('converged');
  expect(relativeError(run.last.power, power)).toBeLessThan(share);
  expect(largestRise(run)).toBeLessThan(1e-5);
});

test('from noise, both energies fall, φ stays bounded, and late steps take one cycle', async () => {
  const run = await runPreset('pipe', { ...square(50), ...forSteps(50) });
  expect(largestRise(run, 'energy')).toBeLessThan(1e-5);
  expect(largestRise(run, 'modifiedEnergy')).toBeLessThan(1e-5);
  for (const { values } of run.samples) {
    expect(values.modifiedEnergy).toBeGreaterThanOrEqual(values.energy);
    expect(values.min).toBeGreaterThanOrEqual(0);
    expect(values.max).toBeLessThanOrEqual(1);
  }
  expect(run.last.flowCycles).toBe(1);
});

test.each(SOLVER_DESIGNS)('the flow past %s takes few cycles on any grid', async (_, phi, most) => {
  for (const cells of [64, 100]) {
    const { last } = await runPreset('bp-bend', {
      'initial.phi': phi,
      ...square(cells),
      ...forSteps(0),
    });
    expect(last.flowCycles).toBeLessThanOrEqual(most);
    expect(last.divergence / cells).toBeLessThan(1e-5);
  }
});

test('a flow that the solver cannot find is refused with its residual', async () => {
  const speckled = { ...square(32), 'initial.noise': 1000, 'params.alphaMax': 1e11 };
  await expect(testSimulation(presetSpec('pipe', speckled))).rejects.toThrow(
    /flow solver stalled at a relative residual of \d/,
  );
});

test.each([
  [
    'time',
    [
      [16, 4],
      [16, 8],
      [16, 16],
    ],
    1.9,
  ],
  [
    'space',
    [
      [16, 4],
      [32, 4],
      [64, 4],
    ],
    1.85,
  ],
])('the scheme is second order in %s', async (_, refinements, least) => {
  const runs = [];
  for (const [cells, steps] of refinements) runs.push(await smoothRun(cells, steps));
  for (const field of ORDER_FIELDS) {
    const [order] = observedOrders(runs, field);
    expect(order, field).toBeGreaterThan(least);
    expect(order, field).toBeLessThan(2.1);
  }
});

test('a cooling weight buys a cooler plate with more power, and all the heat leaves', async () => {
  const plate = async (weight) =>
    (await runPreset('heat-sink', { ...square(32), ...forSteps(40), 'params.heatWeight': weight }))
      .last;
  const [plain, cooled] = [await plate(0), await plate(10)];
  expect(cooled.meanTemperature).toBeLessThan(0.5 * plain.meanTemperature);
  expect(cooled.power).toBeGreaterThan(2 * plain.power);
  expect(cooled.heatRemoved).toBeCloseTo(1, 2);
});

test('a huge cooling weight settles and does not flicker', async () => {
  const overrides = { ...square(32), ...forSteps(40), 'params.heatWeight': 300 };
  expect((await runPreset('heat-sink', overrides)).last.change).toBeLessThan(0.03);
});

test('a fixed temperature holds, and warms its surroundings', async () => {
  const { fields, samples, last } = await runPreset('fixed-obstacles', {
    ...square(32),
    ...forSteps(10),
  });
  expect(fields.T[16 * 32 + 16]).toBe(10);
  expect(last.meanTemperature).toBeGreaterThan(1.3 * samples[0].values.meanTemperature);
});
