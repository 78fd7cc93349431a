import { expect, test } from 'vitest';
import { writePng } from '../../../domain/formats/png.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import { largestRise, runFromDesign } from '../../../validation/cases/topology/runs.ts';
import { testSimulation } from '../../support/gpu.ts';

const CELLS = 40;
const pipe = (overrides = {}) =>
  presetSpec('pipe', { 'grid.cells': [CELLS, CELLS], 'params.volumeFraction': 0.3, ...overrides });
const stroke = (brush, points, radius) => ({ type: 'stroke', brush, points, radius });

async function valueAt(simulation, field, x, y) {
  const index = (position) => Math.floor((position * CELLS) / 10);
  return (await simulation.readField(field))[index(y) * CELLS + index(x)];
}

async function descend(simulation, steps) {
  const samples = [await simulation.sample()];
  while (samples.length <= steps) {
    await simulation.advance(1);
    samples.push(await simulation.sample());
  }
  expect(largestRise({ samples })).toBeLessThan(1e-5);
  return samples.map((sample) => sample.values);
}

test('the channel follows a dragged outlet round a corner, and parts for an obstacle', async () => {
  const simulation = await testSimulation(pipe());
  await descend(simulation, 25);
  expect(await valueAt(simulation, 'phi', 9.5, 2)).toBeGreaterThan(0.9);

  const outlet = simulation.description.handles.find((it) => it.title === 'Move outlet 1');
  await simulation.apply(outlet.dragTo([2, -0.3]));
  await descend(simulation, 50);
  expect(await valueAt(simulation, 'phi', 2, 0.5)).toBeGreaterThan(0.9);
  expect(await valueAt(simulation, 'phi', 9.5, 2)).toBeLessThan(0.1);

  const speed = await valueAt(simulation, 'speed', 2.5, 4);
  await simulation.apply(stroke('solid', [[2.5, 4]], 0.8));
  await descend(simulation, 10);
  expect(await valueAt(simulation, 'phi', 2.5, 4)).toBe(0);
  expect(await valueAt(simulation, 'speed', 2.5, 4)).toBeLessThan(0.05 * speed);
});

test('a wall painted across the domain is solved, and erasing it reopens the channel', async () => {
  const simulation = await testSimulation(pipe());
  const open = (await descend(simulation, 20)).at(-1).power;
  const wall = [
    [5, -1],
    [5, 11],
  ];
  await simulation.apply(stroke('solid', wall, 0.3));
  const { power, flowCycles, divergence } = (await simulation.sample()).values;
  expect(power).toBeGreaterThan(4 * open);
  expect(flowCycles).toBeLessThanOrEqual(16);
  expect(divergence).toBeLessThan(1e-4);
  await simulation.apply(stroke('erase', wall, 0.5));
  expect((await descend(simulation, 20)).at(-1).power).toBeLessThan(1.1 * open);
});

test('a new volume fraction is reached in one step, without ringing', async () => {
  const simulation = await testSimulation(pipe());
  await simulation.advance(10);
  await simulation.apply({ type: 'set', path: 'params.volumeFraction', value: 0.45 });
  for (const { volumeFraction } of (await descend(simulation, 4)).slice(1)) {
    expect(volumeFraction).toBeCloseTo(0.45, 2);
  }
});

test('an added inlet is carried off by the rebalanced outlet', async () => {
  const simulation = await testSimulation(pipe());
  const before = await valueAt(simulation, 'u', 9.9, 2);
  await simulation.apply(simulation.description.placers[0].placeAt([5, 9.8]));
  expect((await valueAt(simulation, 'u', 9.9, 2)) / before).toBeCloseTo(1.75, 1);
  expect((await simulation.sample()).values.divergence).toBeLessThan(1e-4);
});

test('painted heat and a weight work in a flow-only preset, and survive a checkpoint', async () => {
  const simulation = await testSimulation(pipe());
  await simulation.apply(stroke('heat', [[7, 8]], 1));
  await simulation.advance(2);
  expect(await valueAt(simulation, 'T', 7, 8)).toBeGreaterThan(1);
  await simulation.apply({ type: 'set', path: 'params.heatWeight', value: 5 });
  await simulation.advance(2);
  await simulation.apply({ type: 'set', path: 'params.viscositySolid', value: 2 });
  await simulation.advance(1);

  const restored = await Simulation.restore(await simulation.checkpoint());
  try {
    await Promise.all([simulation.advance(3), restored.advance(3)]);
    expect(await restored.readField('phi')).toEqual(await simulation.readField('phi'));
    expect(await restored.sample()).toEqual(await simulation.sample());
  } finally {
    restored.dispose();
  }
});

test('an initial design on the scale from −1 to 1 is refused', async () => {
  const phi = new Float32Array(CELLS ** 2).fill(-1);
  await expect(runFromDesign('pipe', { 'grid.cells': [CELLS, CELLS] }, phi)).rejects.toThrow(
    /initialFields.phi: must lie between 0 \(solid\) and 1/,
  );
});

function topHalfMasked(overrides) {
  const pixels = Uint8Array.from({ length: 8 * 8 * 3 }, (_, at) => (at < 8 * 4 * 3 ? 0 : 255));
  const spec = pipe({
    mask: { name: 'mask.png', sha256: '0'.repeat(64) },
    'ports.0.centre': [3],
    ...overrides,
  });
  return testSimulation(spec, { readFile: async () => writePng({ width: 8, height: 8, pixels }) });
}

test('black in a mask is fixed solid, with the top of the picture up', async () => {
  const simulation = await topHalfMasked();
  await simulation.advance(5);
  expect(await valueAt(simulation, 'fixed', 5, 7)).toBe(1);
  expect(await valueAt(simulation, 'fixed', 5, 3)).toBe(0);
  expect(await valueAt(simulation, 'phi', 5, 7)).toBe(0);

  await simulation.apply({ type: 'set', path: 'params.volumeFraction', value: 0.7 });
  expect((await simulation.report()).notices[0].message).toMatch(/leaves only 50%/);
});

test('a run does not start with more fluid than its mask leaves room for', async () => {
  await expect(topHalfMasked({ 'params.volumeFraction': 0.6 })).rejects.toThrow(
    /params.volumeFraction: .* fixed solid leaves only 50%/,
  );
});
