import type { Preset } from '../definition.ts';
import type { Side } from './schema.ts';

const between = (from: number, to: number) => ({ centre: [(from + to) / 2], width: to - from });
const inlet = (side: Side, place: object, speed = 1) => ({ role: 'inlet', side, ...place, speed });
const outlet = (side: Side, place: object, speed = 1) => ({
  ...inlet(side, place, speed),
  role: 'outlet',
});
const disc = (centre: number[], radius: number) => ({ shape: 'sphere', centre, radius });

const BORRVALL_PETERSSON = 'Borrvall and Petersson (2003)';

/** On fine grids the step keeps its size at 128², and noise would freeze into specks. */
function inPaperBox({ params, ...rest }: Record<string, object>) {
  return {
    model: 'topology',
    grid: { cells: [128, 128], min: [0, 0], max: [10, 10] },
    params: { dt: 'max(4*h, 0.3125)', ...params },
    initial: { phi: 0.5, noise: 'if(h > 0.06, 1, 0)' },
    stop: { tolerance: 1e-4 },
    ...rest,
  };
}

function inUnitSquare({ params, ...rest }: Record<string, object | number>) {
  return {
    model: 'topology',
    grid: { cells: [128, 128], min: [0, 0], max: [1, 1] },
    params: {
      interpolation: 'convex',
      alphaMax: 2.5e4,
      beta: 1e6,
      dt: 1e-3,
      ...(params as object),
    },
    initial: { phi: 'volumeFraction' },
    stop: { tolerance: 1e-4 },
    ...rest,
  };
}

const coolingPlate = {
  grid: { cells: [64, 64], min: [0, 0], max: [1, 1] },
  ports: [
    inlet('left', { centre: [0.5], width: 0.2 }),
    outlet('right', { centre: [0.5], width: 0.2 }),
  ],
};
/** These designs settle early and then creep for thousands of steps, so they stop sooner. */
const evenStart = { initial: { phi: 'volumeFraction' }, stop: { tolerance: 5e-4 } };
const coolant = { heat: 'steady', conductivitySolid: 0.01, conductivityFluid: 0.001 };

export const PRESETS: Preset[] = [
  {
    name: 'diffuser',
    title: 'Diffuser',
    description: 'A wide, slow stream is gathered into an outlet a third as wide.',
    spec: inPaperBox({
      ports: [inlet('left', between(0, 10)), outlet('right', { centre: [5], width: 10 / 3 }, 3)],
    }),
  },
  {
    name: 'pipe',
    title: 'Pipe',
    description: 'A channel grows out of noise between two offset ports. Drag one and it follows.',
    spec: inPaperBox({ ports: [inlet('left', between(7, 9)), outlet('right', between(1, 3))] }),
  },
  {
    name: 'bypass',
    title: 'Bypass',
    description: 'With both ports on one wall and little fluid to spend, the channel is an arch.',
    spec: inPaperBox({
      params: { volumeFraction: 0.2 },
      ports: [inlet('bottom', between(1, 3)), outlet('bottom', between(7, 9))],
    }),
  },
  {
    name: 'four-port',
    title: 'Four ports',
    description: 'One inlet feeds three narrow outlets on the other three sides.',
    spec: inPaperBox({
      ports: [
        inlet('top', between(3.5, 6.5)),
        ...(['left', 'right', 'bottom'] as const).map((side) => outlet(side, between(4.5, 5.5))),
      ],
    }),
  },
  {
    name: 'rugby',
    title: 'Rugby ball',
    description: 'A square block in a current is worn into the body of least drag.',
    spec: inPaperBox({
      grid: { cells: [192, 128], min: [0, 0], max: [15, 10] },
      params: { gamma: 0.01, dt: 'max(h/2, 0.0390625)', volumeFraction: '134/150' },
      stream: [5, 0],
      stop: { tolerance: 1.3e-3 },
      initial: { phi: '0.5 + 0.5*tanh((max(abs(x - 5), abs(y - 5)) - 2)/(sqrt(2)*epsilon))' },
    }),
  },
  {
    name: 'fixed-obstacles',
    title: 'Fixed obstacles',
    description: 'Channels join four ports around a hot core and four blocks that may not move.',
    spec: inPaperBox({
      params: {
        volumeFraction: 0.4,
        viscosityFluid: 0.1,
        conductivityFluid: 10,
        heatCapacityFluid: 200,
        brushHeat: 200,
      },
      ports: [
        inlet('top', between(4.5, 5.5)),
        inlet('bottom', between(4.5, 5.5)),
        outlet('left', between(4.5, 5.5)),
        outlet('right', between(4.5, 5.5)),
      ],
      regions: [
        { area: disc([5, 5], 1.5), temperature: 10 },
        ...[0, 8].flatMap((x) =>
          [0, 8].map((y) => ({ area: { shape: 'box', min: [x, y], max: [x + 2, y + 2] } })),
        ),
      ],
      ...evenStart,
    }),
  },
  {
    name: 'around-a-disc',
    title: 'Around a disc',
    description: 'A generous channel wraps itself around a disc that may not move.',
    spec: inPaperBox({
      params: { volumeFraction: 0.7, viscosityFluid: 0.01, beta: 1 },
      ports: [inlet('left', between(7, 9)), outlet('right', between(7, 9))],
      regions: [{ area: disc([5, 5], 1.5) }],
      ...evenStart,
    }),
  },
  {
    name: 'heat-removal',
    title: 'Heat removal',
    description: 'Coolant threads a hot block, and branches to carry off the most heat.',
    spec: inUnitSquare({
      ...coolingPlate,
      params: {
        ...coolant,
        heatObjective: 'heat-removal',
        heatExchange: 1,
        solidTemperature: 100,
        heatWeight: 5,
        brushHeat: 200,
        volumeFraction: 0.4,
      },
    }),
  },
  {
    name: 'heat-sink',
    title: 'Heat sink',
    description:
      'A heated plate trades pumping power for cooling. Raise the weight to add branches.',
    spec: inUnitSquare({
      ...coolingPlate,
      params: { ...coolant, volumeFraction: 0.4, heatWeight: 3, brushHeat: 10 },
      heatSource: 1,
    }),
  },
  {
    name: 'manifold-3d',
    title: 'Manifold in 3D',
    description: 'One round inlet branches into four outlets on the far wall.',
    slow: true,
    spec: inPaperBox({
      grid: { cells: [32, 32, 32], min: [0, 0, 0], max: [10, 10, 10] },
      params: { interpolation: 'convex', alphaMax: 250, dt: 1, volumeFraction: 0.125 },
      ports: [
        inlet('left', { centre: [5, 5], width: 4 }),
        ...[2.5, 7.5].flatMap((y) =>
          [2.5, 7.5].map((z) => outlet('right', { centre: [y, z], width: 2 })),
        ),
      ],
      initial: { phi: 'volumeFraction' },
    }),
  },
  {
    name: 'bp-bend',
    title: 'Benchmark: pipe bend',
    description: 'The classic test of Stokes topology optimization: the best bend is straight.',
    published: [{ diagnostic: 'power', value: 9.76, source: BORRVALL_PETERSSON }],
    spec: inUnitSquare({
      params: { volumeFraction: '0.08*pi' },
      ports: [
        inlet('left', { centre: [0.8], width: 0.2 }),
        outlet('bottom', { centre: [0.8], width: 0.2 }),
      ],
    }),
  },
  {
    name: 'bp-diffuser',
    title: 'Benchmark: diffuser',
    description: 'The classic diffuser, with nearly watertight walls.',
    published: [{ diagnostic: 'power', value: 30.46, source: BORRVALL_PETERSSON }],
    spec: inUnitSquare({
      ports: [inlet('left', between(0, 1)), outlet('right', { centre: [0.5], width: 1 / 3 }, 3)],
    }),
  },
];
