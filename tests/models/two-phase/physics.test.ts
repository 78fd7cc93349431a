import { expect, test } from 'vitest';
import { dropAreas } from '../../../gpu-workers/models/two-phase/observe/drops.ts';
import { presetSpec, runPreset } from '../../../gpu-workers/run/run-spec.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { testSimulation } from '../../support/gpu.ts';

// Most runs share one grid, so that their kernels compile once.
const COARSE = { 'grid.cells': [32, 64] };
const curve = ({ samples }, name) => samples.map((it) => it.values[name]);

test('Hysing’s case 1 has the reference values on the preset’s grid', async () => {
  const run = await runPreset('rising-bubble');
  expect(Math.abs(Math.min(...curve(run, 'circularity')) - 0.9036)).toBeLessThan(0.003);
  expect(Math.abs(Math.max(...curve(run, 'riseVelocity')) - 0.2428)).toBeLessThan(0.002);
  expect(Math.abs(run.last.centroidY - 1.0799)).toBeLessThan(0.004);
  expect(Math.abs(run.last.mass - run.samples[0].values.mass)).toBeLessThan(1e-6);
});

test('a radial drop shifts and shrinks in the standard model alone', async () => {
  const { last: standard } = await runPreset('radial-drop', { 'params.interface': 'standard' });
  expect(Math.abs(standard.max - 1.0047)).toBeLessThan(1e-4);
  expect(Math.abs(standard.radius - 0.4977)).toBeLessThan(1e-4);
  const { last: advected } = await runPreset('radial-drop');
  expect(Math.abs(advected.max - 1)).toBeLessThan(5e-5);
  expect(Math.abs(advected.radius - 0.5)).toBeLessThan(5e-5);
});

test('a creeping bubble rises at the right speed with steps of 2', async () => {
  const { last } = await runPreset('rising-bubble', {
    ...COARSE,
    'params.density': [1, 1000],
    'params.viscosity': [35, 3500],
    'params.diffusivity': 0.0015,
    'params.dt': 2,
    stop: { time: 120 },
  });
  expect(Math.abs(last.centroidY - 0.7776)).toBeLessThan(0.004);
  expect(Math.abs(last.riseVelocity / 0.00245 - 1)).toBeLessThan(0.02);
});

test('a drop in a viscous gas falls as fast with long steps as with short ones', async () => {
  const fall = (overrides) =>
    runPreset('rising-bubble', {
      ...COARSE,
      'params.density': [1000, 1],
      'params.viscosity': [1, 0.3],
      'drops.0.centre': [0.5, 1],
      stop: { time: 0.24 },
      ...overrides,
    });
  const long = await fall({});
  const short = await fall({ 'params.dt': 0.001, 'params.viscousSolver': 'split' });
  expect(Math.abs(long.last.riseVelocity / short.last.riseVelocity - 1)).toBeLessThan(0.02);
});

test('a static sphere holds twice the Laplace pressure of a circle', async () => {
  const { last } = await runPreset('static-drop', {
    grid: { cells: [36, 36, 36], min: [0, 0, 0], max: [1.5, 1.5, 1.5] },
    'drops.0.centre': [0.75, 0.75, 0.75],
    stop: { steps: 8 },
  });
  expect(Math.abs(last.pressureJump / 4 - 1)).toBeLessThan(0.02);
  expect(Math.abs(last.area / (Math.PI / 6) - 1)).toBeLessThan(0.005);
  expect(Math.abs(last.circularity - 1)).toBeLessThan(0.005);
});

test('the same bubble in microns and microseconds gives the same run', async () => {
  const [length, time, mass] = [1e-6, 1e-6, 1e-18];
  const stop = { steps: 30 };
  const plain = await runPreset('rising-bubble-2', { ...COARSE, stop });
  const tiny = await runPreset('rising-bubble-2', {
    grid: { cells: [32, 64], min: [0, 0], max: [length, 2 * length] },
    drops: [{ shape: 'sphere', centre: [length / 2, length / 2], radius: length / 4 }],
    params: {
      density: [1, 1000].map((it) => (it * mass) / length ** 3),
      viscosity: [0.1, 10].map((it) => (it * mass) / (length * time)),
      sigma: (1.96 * mass) / time ** 2,
      gravity: (0.98 * length) / time ** 2,
      diffusivity: length ** 2 / time / 8,
      dt: 0.008 * time,
    },
    stop,
  });
  expect(maxDifference(tiny.fields.c, plain.fields.c)).toBeLessThan(1e-4);
  expect(tiny.last.centroidY / length).toBeCloseTo(plain.last.centroidY, 5);
  expect((tiny.last.riseVelocity * time) / length).toBeCloseTo(plain.last.riseVelocity, 5);
  expect(
    (tiny.last.pressureJump * length * time ** 2) / mass / plain.last.pressureJump,
  ).toBeCloseTo(1, 3);
});

test('an Allen–Cahn bubble rises like a Cahn–Hilliard one, and keeps its mass', async () => {
  const overrides = { ...COARSE, stop: { time: 1 } };
  const { last: expected } = await runPreset('rising-bubble', overrides);
  const { last } = await runPreset('rising-bubble', {
    ...overrides,
    'params.interface': 'allen-cahn',
  });
  expect(Math.abs(last.centroidY - expected.centroidY)).toBeLessThan(0.005);
  expect(last.mass).toBeCloseTo(expected.mass, 5);
});

test('the diagnostics of a tilted ellipse are its geometry', async () => {
  const [along, across] = ['((x - 0.5)*0.8 + (y - 1.2)*0.6)', '((y - 1.2)*0.8 - (x - 0.5)*0.6)'];
  const distance = `0.25*(1 - hypot(${along}/0.4, ${across}/0.2))`;
  const simulation = await testSimulation(
    presetSpec('rising-bubble', { drops: [{ shape: 'formula', distance }] }),
  );
  const { values } = await simulation.sample();
  expect(values.area).toBeCloseTo(0.08 * Math.PI, 3);
  expect(values.area).toBeCloseTo(
    dropAreas(await simulation.readField('c'), simulation.grid)[0],
    6,
  );
  expect(values.centroidY).toBeCloseTo(1.2, 4);
  expect(values.deformation).toBeCloseTo(1 / 3, 2);
  expect(values.angle).toBeCloseTo(36.87, 1);
  expect(values.circularity).toBeCloseTo(0.917, 2);
});
