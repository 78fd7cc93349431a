import { describe, expect, it } from 'vitest';
import { writeNpy } from '../../../domain/formats/npy.ts';
import { describeSpec } from '../../../domain/models/registry.ts';
import { sampleOnGrid } from '../../../domain/spec/grid.ts';
import { presetSpec, runPreset, runSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import { BY_ORDER, ERROR_NAMES } from '../../../validation/cases/spectral-elements/reference.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { testSimulation } from '../../support/gpu.ts';

const PREVIEW = 'spectral-falling-drop-preview';
const PRECISIONS = ['double', 'mixed'];

const smallDrop = (overrides = {}) =>
  presetSpec(PREVIEW, {
    'grid.cells': [4, 8],
    'params.epsilon': 0.04,
    'params.precision': 'double',
    ...overrides,
  });
const valuesOf = async (simulation) => (await simulation.sample()).values;
const set = (path, value) => ({ type: 'set', path, value });

describe.each(PRECISIONS)('in %s precision', (precision) => {
  const inPrecision = { 'params.precision': precision };

  it.each(BY_ORDER.slice(0, 2))(
    'one manufactured strip of order $order has the known errors',
    async ({ order, first }) => {
      const overrides = { ...inPrecision, 'params.order': order, stop: { steps: 1 } };
      const { last } = await runPreset('spectral-manufactured', overrides);
      const ratios = ERROR_NAMES.map((name, field) => last[name] / first[field]);
      expect(maxDifference(ratios, [1, 1, 1])).toBeLessThan(0.05);
    },
  );

  it('an aborted strip leaves no trace, after reporting progress', async () => {
    const spec = presetSpec(PREVIEW, inPrecision);
    const [interrupted, undisturbed] = [await testSimulation(spec), await testSimulation(spec)];
    const pause = new AbortController();
    const reports = [];
    const progress = (fraction, activity) => {
      reports.push({ fraction, activity });
      // Only a turn of the event loop can deliver this.
      setImmediate(() => pause.abort());
    };
    // A tight solve makes the strip far longer than one slice, on any machine.
    await interrupted.apply(set('params.solveTolerance', 1e-9));
    expect(await interrupted.advance(1, { signal: pause.signal, progress })).toBe(0);
    expect(reports[0].activity).toMatch(/^Pass 1: /);
    expect(reports.every(({ fraction }) => fraction >= 0 && fraction < 1)).toBe(true);

    await interrupted.apply(set('params.solveTolerance', spec.params.solveTolerance));
    await interrupted.advance(1);
    await undisturbed.advance(1);
    expect(await interrupted.checkpoint()).toEqual(await undisturbed.checkpoint());
  });

  it('a solve that runs out of iterations stops the run with the residual', async () => {
    const { outcome } = await runSpec(smallDrop({ ...inPrecision, 'params.maxIterations': 3 }));
    expect(outcome).toMatchObject({ status: 'failed', step: 0 });
    expect(outcome.reason).toMatch(/did not converge\. Its residual is \d.*maxIterations/);
  });
});

it('a strip that runs out of passes stops the run with the residual', async () => {
  const { outcome } = await runSpec(
    smallDrop({ 'params.passTolerance': 1e-9, 'params.maxPasses': 2 }),
  );
  expect(outcome.status).toBe('failed');
  expect(outcome.reason).toMatch(/did not converge\. Its residual is \d.*maxPasses/);
});

it('the preview’s drop starts to fall at the known rate, keeping its mass and shape', async () => {
  const { samples, last } = await runPreset(PREVIEW, { stop: { time: 0.1 } });
  expect(last.fallSpeed / 0.1 / 6.73).toBeCloseTo(1, 2);
  expect(last.mass / samples[0].values.mass).toBeCloseTo(1, 2);
  expect(last.energy / samples[0].values.energy).toBeCloseTo(1, 3);
  expect(last.circularity).toBeGreaterThan(0.999);
});

it('a box without drops comes to hydrostatic pressure, and stays at rest', async () => {
  const { outcome, fields, last } = await runSpec(smallDrop({ drops: [], stop: { steps: 3 } }));
  expect(outcome.status).toBe('finished');
  expect(last.kineticEnergy).toBeLessThan(1e-16);
  expect(last.centroidY).toBeNaN();
  const rows = 192;
  expect(fields.p[0]).toBeCloseTo(0.1 * 9.8 * (1 - 1 / rows), 5);
});

it('places any shapes, and samples fields with y upwards', async () => {
  const drops = [
    { shape: 'box', min: [-1, -1], max: [2, 0.4] },
    { shape: 'sphere', centre: [0.3, 1.4], radius: 0.2 },
  ];
  const simulation = await testSimulation(presetSpec(PREVIEW, { drops }));
  const depth = (x, y) => Math.max(0.4 - y, 0.2 - Math.hypot(x - 0.3, y - 1.4));
  const profile = (x, y) => 0.5 + 0.5 * Math.tanh(depth(x, y) / (2 * Math.SQRT2 * 0.02));
  const expected = sampleOnGrid(simulation.grid, profile);
  expect(maxDifference(await simulation.readField('C'), expected)).toBeLessThan(0.01);
});

it('starts from a given field', async () => {
  const source = await testSimulation(smallDrop());
  const C = await source.readField('C');
  const file = { sha256: '0'.repeat(64), name: 'C.npy' };
  const copy = await testSimulation(smallDrop({ drops: [], initialFields: { C: file } }), {
    readFile: async () => writeNpy(C, source.description.fieldGrid.cells.toReversed()),
  });
  expect(maxDifference(await copy.readField('C'), C)).toBeLessThan(0.005);
});

it('brushes add and erase a drop, and the run goes on', async () => {
  const simulation = await testSimulation(presetSpec(PREVIEW));
  const stroke = (brush, y, radius) => ({ type: 'stroke', brush, points: [[0.5, y]], radius });
  await simulation.apply(stroke('add', 0.6, 0.2));
  expect((await valuesOf(simulation)).area).toBeCloseTo(Math.PI * (0.25 ** 2 + 0.2 ** 2), 2);
  await simulation.apply(stroke('erase', 1.5, 0.45));
  await simulation.advance(1);
  const { area, centroidY, fallSpeed } = await valuesOf(simulation);
  expect(area).toBeCloseTo(Math.PI * 0.2 ** 2, 2);
  expect(centroidY).toBeCloseTo(0.6, 2);
  expect(fallSpeed).toBeGreaterThan(0.1);
});

it('steers the time step, the time order and the precision, and restores to the same bits', async () => {
  const simulation = await testSimulation(smallDrop());
  await simulation.advance(1);
  const edits = { 'params.dt': 0.01, 'params.timeOrder': 3, 'params.precision': 'mixed' };
  for (const [path, value] of Object.entries(edits)) await simulation.apply(set(path, value));
  const restored = await Simulation.restore(await simulation.checkpoint());
  await restored.advance(2);
  const expected = await restored.checkpoint();
  restored.dispose();
  await simulation.advance(2);
  expect(await simulation.checkpoint()).toEqual(expected);
  expect(simulation.time).toBeCloseTo(0.04, 12);
  const { last: unsteered } = await runSpec(smallDrop({ stop: { time: 0.04 } }));
  expect((await valuesOf(simulation)).fallSpeed).toBeCloseTo(unsteered.fallSpeed, 2);
  expect(simulation.gpu.allocatedBytes / simulation.description.memory.total).toBeCloseTo(1, 0);
});

it.each([
  [PREVIEW, { 'params.order': 11 }, /params\.order: .*10/],
  [PREVIEW, { 'params.timeOrder': 2.5 }, /params\.timeOrder: must be a whole number/],
  [PREVIEW, { 'params.maxPasses': 1 }, /params\.maxPasses: must be at least/],
  [PREVIEW, { 'grid.cells': [512, 512] }, /grid\.cells: .*cells are elements/],
  ['spectral-manufactured', { 'grid.cells': [66, 66], 'params.order': 10 }, /grid\.cells: .*GiB/],
  ['spectral-manufactured', { 'grid.max': [0.7, 1] }, /grid\.max: must be multiples of 0\.5/],
])('%s refuses %j', (preset, overrides, message) => {
  expect(() => presetSpec(preset, overrides)).toThrow(message);
});

it.each([
  [{}, []],
  [{ 'grid.cells': [48, 96] }, []],
  [{ 'params.epsilon': 0.01 }, ['params.epsilon']],
  [{ 'params.dt': 0.2 }, ['params.dt']],
])('with %j, warns about %j', (overrides, paths) => {
  const { notices } = describeSpec(presetSpec(PREVIEW, overrides));
  expect(notices.map(({ path }) => path)).toEqual(paths);
});
