import { describe, expect, test } from 'vitest';
import { withOverrides } from '../../../domain/spec/parse.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testSimulation } from '../../support/gpu.ts';
import { Reference } from './reference.ts';

const periodic = { type: 'periodic' };
const freeSlip = { type: 'free-slip' };

/** Sizes that fill neither a quad nor a block of rows, and a drop that touches a wall. */
const FLAT = {
  model: 'two-phase',
  grid: { cells: [15, 10], min: [0, 0], max: [15, 10] },
  params: {
    density: [1, 4],
    viscosity: [2, 1],
    sigma: 0.5,
    gravity: 0.1,
    diffusivity: 0.3,
    dt: 0.5,
  },
  walls: { left: freeSlip, right: freeSlip, top: { speed: 0.3 } },
  drops: [{ shape: 'sphere', centre: [6.3, 3.9], radius: 3.2 }],
};

const SOLID = {
  ...FLAT,
  grid: { cells: [6, 8, 5], min: [0, 0, 0], max: [6, 8, 5] },
  walls: { left: periodic, right: periodic, top: { speed: 0.3 }, front: freeSlip },
  drops: [{ shape: 'sphere', centre: [2.8, 3.7, 2.1], radius: 2.2 }],
};

const CASES = [
  ['the default scheme', FLAT, {}, 1e-4],
  [
    'Eq. 26 with explicit viscosity',
    FLAT,
    { 'params.force': 'paper', 'params.viscosity': [0.1, 0.2] },
    1e-4,
  ],
  [
    'the standard model with degenerate mobility and equal densities',
    FLAT,
    {
      'params.interface': 'standard',
      'params.force': 'potential',
      'params.mobility': 'degenerate',
      'params.density': [2, 2],
    },
    1e-4,
  ],
  // The reference converges the pressure at every step, where the solver takes one iteration.
  [
    'density ratio 1000',
    FLAT,
    { 'params.density': [4, 0.004], 'params.viscosity': [0.1, 0.001] },
    2e-2,
  ],
  ['3D, with periodic and mixed walls', SOLID, {}, 1e-4],
];

// Variants differ only in numbers, so the slower adapter to compile takes the first and the last.
const casesFor = (backend) => (backend === 'llvmpipe' ? CASES : [CASES[0], CASES.at(-1)]);

describe.each(SOFTWARE_BACKENDS)('on %s', (backend) => {
  test.each(casesFor(backend))('%s matches float64', async (_name, base, overrides, tolerance) => {
    const spec = withOverrides(base, overrides);
    const simulation = await testSimulation(spec, { backend });
    const reference = new Reference(spec, await simulation.readField('c'));
    await simulation.advance(4);
    for (let step = 0; step < 4; step++) reference.step();
    for (const { name } of simulation.description.fields) {
      const expected = reference.field(name);
      const size = Math.max(...expected.map(Math.abs));
      expect(size, name).toBeGreaterThan(1e-3);
      expect(maxDifference(await simulation.readField(name), expected) / size, name).toBeLessThan(
        tolerance,
      );
    }
  });
});
