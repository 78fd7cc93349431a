import { expect, test } from 'vitest';
import { parseSpec } from '../../../domain/spec/parse.ts';
import { adjointError } from '../../../validation/cases/topology/heat.ts';
import { maxDifference } from '../../../validation/compare.ts';
import { SOFTWARE_BACKENDS, testSimulation } from '../../support/gpu.ts';
import { referenceModel } from './reference.ts';

const MATERIALS = {
  viscosityFluid: 0.7,
  viscositySolid: 2,
  conductivityFluid: 0.6,
  conductivitySolid: 1.5,
  densitySolid: 1.6,
  heatCapacityFluid: 1.3,
  heatCapacitySolid: 0.9,
  heatExchange: 2,
};
const FORCE = [3, -2, 1];

/** Odd sizes, a moving boundary, a force and a rough design, so that no term vanishes. */
function awkwardCase(cells, params) {
  const through = cells.length === 2 ? 0.5 : 0;
  const port = {
    centre: [cells[1] / 20],
    width: cells[1] / 10,
    speed: through,
    profile: 'uniform',
  };
  const spec = parseSpec({
    model: 'topology',
    grid: { cells, min: cells.map(() => 0), max: cells.map((count) => count / 10) },
    params: { alphaMax: 200, dt: 0.01, beta: 300, epsilon: 0.08, volumeFraction: 0.45, ...params },
    ports: through ? [port, { ...port, role: 'outlet', side: 'right', speed: 7 }] : [],
    stream: [0.6, -0.3, 0.2].slice(0, cells.length),
    force: { x: FORCE[0], y: FORCE[1], z: FORCE[2] },
    heatSource: 4,
    initial: { noise: 1, T: 'x - y^2 + z' },
  });
  return { spec, reference: referenceModel(spec, { force: FORCE, through }) };
}

async function expectField(simulation, name, expected, tolerance) {
  const size = Math.max(...expected.map(Math.abs));
  const difference = maxDifference(await simulation.readField(name), expected);
  expect(difference / size, name).toBeLessThan(tolerance);
}

// SwiftShader compiles slowly, so it gets the cases that between them run every kernel.
const onBoth = (...row) => SOFTWARE_BACKENDS.map((backend) => [backend, ...row]);

test.each([
  ...onBoth('2D, convex', [13, 10], { ...MATERIALS, viscositySolid: 0.7, interpolation: 'convex' }),
  ...onBoth('3D, variable viscosity', [6, 5, 4], MATERIALS),
  ['llvmpipe', '2D, variable viscosity', [13, 10], MATERIALS],
])('flow, design and transient heat match float64 on %s: %s', async (backend, _, cells, params) => {
  const { spec, reference } = awkwardCase(cells, params);
  const simulation = await testSimulation(spec, { backend });
  let phi = [...(await simulation.readField('phi'))];
  let temperature = [...(await simulation.readField('T'))];
  let flow = reference.flow(phi);
  for (const axis of cells.keys()) {
    await expectField(simulation, 'uvw'[axis], reference.centred(flow.velocity, axis), 1e-5);
  }
  await expectField(simulation, 'p', flow.pressure, 1e-5);
  const { power } = (await simulation.sample()).values;
  expect(power / reference.power(phi, flow.velocity)).toBeCloseTo(1, 5);

  for (let step = 0, earlier = phi; step < 3; step++) {
    const [nextPhi, earlierFlow] = [reference.designStep(phi, earlier, flow.velocity), flow];
    flow = reference.flow(nextPhi);
    temperature = reference.temperature(
      phi.map((it, cell) => (it + nextPhi[cell]) / 2),
      (cell, axis) => (earlierFlow.velocity(cell, axis) + flow.velocity(cell, axis)) / 2,
      temperature,
    );
    [earlier, phi] = [phi, nextPhi];
  }
  await simulation.advance(3);
  await expectField(simulation, 'phi', phi, 1e-3);
  await expectField(simulation, 'T', temperature, 1e-3);
});

test('the steady temperature matches float64', async () => {
  const { spec, reference } = awkwardCase([13, 10], { ...MATERIALS, heat: 'steady' });
  const simulation = await testSimulation(spec);
  const phi = [...(await simulation.readField('phi'))];
  await expectField(
    simulation,
    'T',
    reference.temperature(phi, reference.flow(phi).velocity),
    1e-5,
  );
});

const coldDisc = {
  area: { shape: 'sphere', centre: [0.7, 0.8], radius: 0.1 },
  material: 'free',
  temperature: 1,
};

test.each([
  ['llvmpipe', 'mean temperature', 'heat-sink', {}],
  ['llvmpipe', 'heat removal', 'heat-removal', {}],
  [
    'llvmpipe',
    'insulated inlets',
    'heat-removal',
    { 'params.insulatedInlets': true, heatSource: '40*x' },
  ],
  ...onBoth('variable viscosity and a cold region', 'heat-sink', {
    'params.viscositySolid': 5,
    'params.alphaMax': 100,
    'params.heatCapacityFluid': 2,
    regions: [coldDisc],
  }),
])('the adjoint matches central differences on %s: %s', async (backend, _, preset, overrides) => {
  const error = await adjointError(preset, { 'grid.cells': [16, 16], ...overrides }, backend);
  expect(error).toBeLessThan(0.01);
});
