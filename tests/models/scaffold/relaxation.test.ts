import { describe, expect, test } from 'vitest';
import { writeNpy } from '../../../domain/formats/npy.ts';
import { seededRandom } from '../../../domain/random.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import { defaultBlock } from '../../../validation/cases/scaffold/block.ts';
import { gradedGyroid } from '../../../validation/cases/scaffold/designs.ts';
import { nodalSurfaces } from '../../../validation/cases/scaffold/lattices.ts';
import { passes } from '../../../validation/check.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testSimulation } from '../../support/gpu.ts';
import { design, upload } from './designs.ts';
import { referenceRun } from './reference.ts';

// No side is a multiple of a vector, a stack or a run.
const CELLS = [21, 19, 14];
const VOXELS = 21 * 19 * 14;

function fromArray(values, overrides = {}) {
  const { file, readFile } = upload('psi.npy', writeNpy(values, CELLS.toReversed()));
  return { spec: design(CELLS, { 'initialFields.psi': file, ...overrides }), readFile };
}

describe.each(SOFTWARE_BACKENDS)('on %s', (backend) => {
  test.each([
    { dt: 0.5, epsilon: 1, beta: 0.5 },
    { dt: 2, epsilon: 0.8, beta: 0.1 },
  ])('steps and diagnostics match float64 for %o', async (scheme) => {
    const params = { ...scheme, correctPorosity: false };
    const simulation = await testSimulation(design(CELLS, { params, 'regions.0.porosity': 0.6 }), {
      backend,
    });
    const expected = referenceRun(await simulation.readField('psi'), CELLS, scheme, 6);
    await simulation.advance(6);
    expect(maxDifference(await simulation.readField('phi'), expected.phi)).toBeLessThan(5e-5);
    const { values } = await simulation.sample();
    for (const [name, value] of Object.entries(expected.diagnostics)) {
      expect(Math.abs(values[name] / value - 1), name).toBeLessThan(2e-3);
    }
  });

  test('a noisy target from a file replaces the merge', async () => {
    const noise = new Float32Array(VOXELS).map(seededRandom(3));
    const { spec, readFile } = fromArray(noise);
    const simulation = await testSimulation(spec, { backend, readFile });
    expect(await simulation.readField('psi')).toEqual(noise);
    await simulation.advance(2);
    const { phi } = referenceRun(noise, CELLS, spec.params, 2);
    expect(maxDifference(await simulation.readField('phi'), phi)).toBeLessThan(5e-5);
  });
});

test.each([0, 1])(
  'a field that is %d everywhere stays so, with finite diagnostics',
  async (value) => {
    const { spec, readFile } = fromArray(new Float32Array(VOXELS).fill(value));
    const simulation = await testSimulation(spec, { readFile });
    await simulation.advance(3);
    const { values } = await simulation.sample();
    expect(Object.values(values).every(Number.isFinite)).toBe(true);
    expect(values.porosity).toBe(1 - value);
  },
);

test('a target on another scale is refused', async () => {
  const { spec, readFile } = fromArray(new Float32Array(VOXELS).fill(255));
  await expect(Simulation.create(spec, { readFile })).rejects.toThrow(
    /initialFields.psi: must run from 0/,
  );
});

test('an edited design equals one built so from the start, also after a restore', async () => {
  const overrides = { 'params.correctPorosity': true };
  const edited = await testSimulation(design(CELLS, overrides));
  await edited.advance(2);
  await edited.apply({ type: 'set', path: 'regions.0.porosity', value: 0.6 });
  await edited.advance(2);
  const restored = await Simulation.restore(await edited.checkpoint());
  const fresh = await testSimulation(design(CELLS, { ...overrides, 'regions.0.porosity': 0.6 }));
  await restored.advance(3);
  await fresh.advance(5);
  expect(await restored.readField('phi')).toEqual(await fresh.readField('phi'));
  expect((await restored.sample()).values).toEqual((await fresh.sample()).values);
  restored.dispose();
});

test('renaming a region or changing the fidelity does not restart the relaxation', async () => {
  const simulation = await testSimulation(design(CELLS));
  await simulation.advance(3);
  const before = await simulation.readField('phi');
  await simulation.apply({ type: 'set', path: 'regions.0.name', value: 'Core' });
  await simulation.apply({ type: 'set', path: 'params.beta', value: 0.2 });
  expect(await simulation.readField('phi')).toEqual(before);
});

test.each([nodalSurfaces, defaultBlock, gradedGyroid])(
  'the reference values of $name hold',
  async ({ run }) => {
    const { checks } = await run();
    expect(checks.filter((check) => !passes(check))).toEqual([]);
  },
);
