import { describe, expect, test } from 'vitest';
import { presetSpec, runPreset } from '../../../gpu-workers/run/run-spec.ts';
import { SOFTWARE_BACKENDS, testSimulation } from '../../support/gpu.ts';

const areaChange = ({ samples, last }) => 100 * (last.area / samples[0].values.area - 1);

describe('reference values', () => {
  test.each([
    ['upwind1', 0.4087],
    ['upwind5', 0.4393],
  ])('deformation in shear at 32² with %s', async (advection, expected) => {
    const { last } = await runPreset('shear-convergence', {
      'grid.cells': [32, 32],
      'params.advection': advection,
    });
    expect(Math.abs(last.deformation - expected)).toBeLessThan(0.002);
  });

  test('two droplets keep their area, and the mean of φ does not drift', async () => {
    const result = await runPreset('two-droplets');
    expect(Math.abs(result.samples[0].values.area - (0.502496 + 0.282587))).toBeLessThan(2e-5);
    expect(Math.abs(areaChange(result) - (0.023 * 0.64 - 0.015 * 0.36))).toBeLessThan(0.005);
    expect(Math.abs(result.last.mass - result.samples[0].values.mass)).toBeLessThan(2e-7);
  });

  test('the reversed vortex gives its area back', async () => {
    expect(Math.abs(areaChange(await runPreset('reversed-vortex')) - 0.3)).toBeLessThan(0.5);
  });
});

describe.each(SOFTWARE_BACKENDS)('diagnostics on %s', (backend) => {
  const sample = async (preset, overrides) =>
    (await (await testSimulation(presetSpec(preset, overrides), { backend })).sample()).values;

  test('a tilted ellipse has its exact area and deformation', async () => {
    const phi = 'tanh(4*(1 - hypot((x + y - 0.1)/0.9, (x - y)/0.45)))';
    const values = await sample('two-droplets', { 'grid.cells': [101, 101], initial: { phi } });
    expect(values.area / ((Math.PI * 0.9 * 0.45) / 2)).toBeCloseTo(1, 2);
    expect(values.deformation).toBeCloseTo(1 / 3, 3);
  });

  test('a layer between a wall and periodic sides has its exact area and energy', async () => {
    const values = await sample('shear-droplet', {
      'params.epsilon': '3*h',
      initial: { phi: 'tanh(y/(sqrt(2)*epsilon))' },
    });
    expect(values.area).toBeCloseTo(4, 5);
    expect(values.energy / ((4 * 2 * Math.SQRT2 * 32) / 9)).toBeCloseTo(1, 2);
  });

  test('an ellipsoid has its exact volume and deformation', async () => {
    const phi = 'tanh(2*(1 - sqrt(((x - 2)/1.2)^2 + ((y - 1)/0.8)^2 + ((z - 1)/0.6)^2)))';
    const values = await sample('shear-droplet-3d', {
      'grid.cells': [64, 32, 32],
      initial: { phi },
    });
    expect(values.area / ((4 / 3) * Math.PI * 1.2 * 0.8 * 0.6)).toBeCloseTo(1, 1);
    expect(values.deformation).toBeCloseTo(1 / 3, 2);
  });
});

test('the mass target follows the brush', async () => {
  const simulation = await testSimulation(presetSpec('two-droplets', { 'grid.cells': [64, 64] }));
  const values = async () => (await simulation.sample()).values;
  const before = await values();
  await simulation.apply({
    type: 'stroke',
    brush: 'add',
    points: [
      [-0.2, 0.75],
      [0.4, 0.75],
    ],
    radius: 0.15,
  });
  const painted = await values();
  expect(painted.area - before.area).toBeCloseTo(0.6 * 0.3 + Math.PI * 0.15 ** 2, 2);
  await simulation.advance(200);
  expect((await values()).mass).toBeCloseTo(painted.mass, 6);
  await simulation.apply({ type: 'stroke', brush: 'erase', points: [[0.6, 0]], radius: 0.4 });
  expect((await values()).area - painted.area).toBeCloseTo(-Math.PI * 0.09, 2);
});

describe('the stability limit', () => {
  const width = { 'grid.cells': [64, 64], 'params.epsilon': '1.2*h' };
  const limit = 1 / (4 + 1 / 1.44);

  test('a step just inside it keeps φ bounded', async () => {
    const { last } = await runPreset('two-droplets', {
      ...width,
      'params.dt': `${0.9 * limit}*h^2`,
      stop: { steps: 2000 },
    });
    expect(Math.max(last.max, -last.min)).toBeLessThan(1.001);
  });

  test('a step past it is refused with the limit', () => {
    expect(() => presetSpec('two-droplets', { ...width, 'params.dt': '0.22*h^2' })).toThrow(
      /params\.dt: .*stability limit 2\.08e-4/,
    );
  });
});
