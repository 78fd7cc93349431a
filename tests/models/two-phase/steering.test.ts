import { expect, onTestFinished, test } from 'vitest';
import { presetSpec, runSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import { testSimulation } from '../../support/gpu.ts';

const bubble = (overrides = {}) =>
  presetSpec('rising-bubble', { 'grid.cells': [32, 64], ...overrides });
const set = (path, value) => ({ type: 'set', path, value });
const valuesOf = async (simulation) => (await simulation.sample()).values;

async function after(simulation, change, steps) {
  await simulation.apply(change);
  await simulation.advance(steps);
  return valuesOf(simulation);
}

test('the adaptive step follows the flow, and replays exactly across batches and a restart', async () => {
  const spec = bubble({ 'params.adaptive': true, 'params.dt': 1, 'params.sigma': 2 });
  const edit = set('params.gravity', 20);
  const whole = await testSimulation(spec);
  await whole.advance(5);
  const { timeStep: early } = await valuesOf(whole);
  const late = await after(whole, edit, 40);
  expect(late.timeStep).toBeLessThan(early / 2);
  expect(late.maxSpeed * late.timeStep * 32).toBeLessThan(0.5);

  const first = await testSimulation(spec);
  for (const steps of [2, 3]) await first.advance(steps);
  await after(first, edit, 9);
  const resumed = await Simulation.restore(await first.checkpoint());
  onTestFinished(() => resumed.dispose());
  for (const steps of [1, 17, 13]) await resumed.advance(steps);
  expect(resumed.time).toBe(whole.time);
  expect(await resumed.checkpoint()).toEqual(await whole.checkpoint());
});

test('surface tension, densities, gravity and wall speed act at once', async () => {
  const simulation = await testSimulation(bubble({ 'params.gravity': 0 }));
  expect((await after(simulation, set('params.sigma', 10), 5)).pressureJump / 40).toBeCloseTo(1, 1);
  expect((await after(simulation, set('params.gravity', 1), 5)).riseVelocity).toBeGreaterThan(0.02);
  expect((await after(simulation, set('params.density', [1000, 1]), 20)).riseVelocity).toBeLessThan(
    -0.1,
  );
  await after(simulation, set('walls.top.speed', -0.5), 5);
  expect((await simulation.readField('u')).at(-16)).toBeLessThan(-0.3);
});

test('switching the flow off stops the fluid, and switching it on lets it move again', async () => {
  const simulation = await testSimulation(bubble());
  await simulation.advance(10);
  expect((await after(simulation, set('params.flow', false), 3)).maxSpeed).toBe(0);
  expect((await after(simulation, set('params.flow', true), 3)).riseVelocity).toBeGreaterThan(0.01);
});

test('brushes add and erase a drop, and stir the fluid along a drag', async () => {
  const simulation = await testSimulation(bubble({ 'params.gravity': 0 }));
  const stroke = (brush, radius, ...points) => ({ type: 'stroke', brush, radius, points });
  const { area } = await valuesOf(simulation);
  const added = await after(simulation, stroke('add', 0.2, [0.5, 1.5]), 2);
  expect(added.area - area).toBeCloseTo(0.04 * Math.PI, 2);
  expect((await simulation.report()).sections[0].rows[0]).toMatchObject({
    title: 'Count',
    value: 2,
  });
  expect((await after(simulation, stroke('erase', 0.4, [0.5, 1.5]), 2)).area).toBeCloseTo(area, 2);
  const stirred = await after(simulation, stroke('stir', 0.2, [0.5, 0.4], [0.5, 0.6]), 2);
  expect(stirred.riseVelocity).toBeGreaterThan(0.03);
  expect(stirred.maxSpeed * stirred.timeStep * 32).toBeLessThan(0.5);
});

test('a step far beyond the advice stops the run, with the reason and a remedy', async () => {
  const { outcome, fields } = await runSpec(bubble({ 'params.dt': 0.5, stop: { steps: 200 } }));
  expect(outcome).toMatchObject({ status: 'failed', cause: 'diverged' });
  expect(outcome.reason).toMatch(/params\.dt: 0\.5 is longer than .* use 0\.017\d or less/);
  expect(fields.c.every(Number.isFinite)).toBe(true);
});
