import type { Preset } from '../definition.ts';

const model = 'two-phase';
const freeSlip = { type: 'free-slip' };
const periodic = { type: 'periodic' };
const slipperyBox = { left: freeSlip, right: freeSlip, bottom: freeSlip, top: freeSlip };
const drop = (radius: number, ...centre: number[]) => ({ shape: 'sphere', centre, radius });
const shearCell = (speed: number) => ({
  left: periodic,
  right: periodic,
  bottom: { speed: -speed },
  top: { speed },
});

const DADVAND = 'Dadvand et al. 2021';
const HYSING = 'Hysing et al. 2009';
const PARK = 'Park et al. 2016';
const PFHUB = 'PFHub benchmark 1a (MEMPHIS)';
const LAPLACE = 'Young–Laplace law';

/** Dadvand's mobility 0.1 ε² as a diffusivity. */
const PAPER_DIFFUSIVITY = '0.1*3/sqrt(8)*sigma*epsilon';

/** In units of 2 mm, 20 ms and 50 Pa. */
const restingFluids = {
  density: [2e-4, 2e-4],
  viscosity: [1, 1],
  sigma: 1,
  epsilon: 'max(0.02, h)',
  diffusivity: PAPER_DIFFUSIVITY,
  dt: '2.5*epsilon',
};

const bubbleFluids = {
  density: [100, 1000],
  viscosity: [1, 10],
  sigma: 24.5,
  gravity: 0.98,
  epsilon: 'h',
  diffusivity: '4*epsilon',
  dt: '0.512*h',
};

const risingBubble = {
  model,
  grid: { cells: [64, 128], min: [0, 0], max: [1, 2] },
  params: bubbleFluids,
  walls: { left: freeSlip, right: freeSlip },
  drops: [drop(0.25, 0.5, 0.5)],
  stop: { time: 3 },
};

export const TWO_PHASE_PRESETS: Preset[] = [
  {
    name: 'rising-bubble',
    title: 'Rising bubble',
    description:
      'Hysing’s first benchmark: a bubble flattens as it rises through a heavier liquid.',
    spec: risingBubble,
    published: [
      { diagnostic: 'riseVelocity', value: 0.2417, time: 0.924, source: HYSING },
      { diagnostic: 'circularity', value: 0.9013, time: 1.9, source: HYSING },
      { diagnostic: 'centroidY', value: 1.0818, time: 3, source: HYSING },
    ],
  },
  {
    name: 'rising-bubble-2',
    title: 'Skirted bubble',
    description: 'Hysing’s second benchmark: at density ratio 1000 the bubble trails thin skirts.',
    spec: {
      ...risingBubble,
      params: {
        ...bubbleFluids,
        density: [1, 1000],
        viscosity: [0.1, 10],
        sigma: 1.96,
        dt: '0.256*h',
      },
    },
    published: [
      { diagnostic: 'riseVelocity', value: 0.2502, time: 0.732, source: HYSING },
      { diagnostic: 'centroidY', value: 1.1377, time: 3, source: HYSING },
    ],
  },
  {
    name: 'rising-bubble-3d',
    title: 'Rising bubble in 3D',
    description: 'The fluids of Hysing’s first benchmark, with a sphere in a square column.',
    spec: {
      model,
      grid: { cells: [32, 64, 32], min: [0, 0, 0], max: [1, 2, 1] },
      params: { ...bubbleFluids, dt: '0.4*h' },
      drops: [drop(0.25, 0.5, 0.5, 0.5)],
      stop: { time: 3 },
    },
    slow: true,
  },
  {
    name: 'rayleigh-taylor',
    title: 'Rayleigh–Taylor instability',
    description: 'A heavy fluid falls through one a third as dense, and rolls up into a mushroom.',
    spec: {
      model,
      grid: { cells: [96, 384], min: [0, -2], max: [1, 2] },
      params: {
        density: [3, 1],
        viscosity: [0.002, 0.002],
        sigma: 1e-4,
        gravity: 1,
        diffusivity: '2*epsilon',
        dt: '0.25*h',
      },
      walls: { left: periodic, right: periodic },
      drops: [{ shape: 'formula', distance: 'y - 0.1*cos(2*pi*x)' }],
      stop: { time: 3.5 },
    },
  },
  {
    name: 'falling-drop',
    title: 'Falling drop',
    description:
      'Park’s drop flattens in a gas a tenth as dense. At density 0.001 it falls freely.',
    spec: {
      model,
      grid: { cells: [128, 256], min: [0, 0], max: [1, 2] },
      params: {
        density: [1, 0.1],
        viscosity: [1e-3, 1e-4],
        sigma: 1.18e-5,
        gravity: 9.8,
        interface: 'standard',
        force: 'potential',
        mobility: 'degenerate',
        epsilon: 'max(0.02, h)',
        diffusivity: '1/16000',
        dt: 'min(5e-4, 0.0512*h)',
      },
      drops: [drop(0.25, 0.5, 1.5)],
      stop: { time: 1, when: [{ diagnostic: 'centroidY', is: 'below', value: 0.5 }] },
    },
    published: [{ diagnostic: 'riseVelocity', value: -2.6, source: `${PARK}; not reproduced` }],
  },
  {
    name: 'sheared-drop',
    title: 'Sheared drop',
    description: 'Sliding walls stretch a drop until surface tension holds it, at Ca = 0.1.',
    spec: {
      model,
      grid: { cells: [128, 128], min: [-4, -4], max: [4, 4] },
      params: {
        density: [0.1, 0.1],
        viscosity: [1, 1],
        sigma: 10,
        diffusivity: '16*epsilon',
        dt: '0.125*h',
        referenceLength: 1,
      },
      walls: shearCell(4),
      drops: [drop(1, 0, 0)],
      initialVelocity: ['y'],
      stop: { time: 4 },
    },
    published: [
      { diagnostic: 'deformation', value: 0.109, source: `3D theory, in ${DADVAND}` },
      { diagnostic: 'angle', value: 38.8, source: `3D theory, in ${DADVAND}` },
    ],
  },
  {
    name: 'sheared-drop-allen-cahn',
    title: 'Sheared drop, Allen–Cahn',
    description:
      'Yang’s conservative Allen–Cahn interface in a shear flow, at Re = 1 and Ca = 0.2.',
    spec: {
      model,
      grid: { cells: [128, 64], min: [-2, -1], max: [2, 1] },
      params: {
        density: [1, 1],
        viscosity: [1, 1],
        sigma: 5,
        interface: 'allen-cahn',
        epsilon: '4*h/(sqrt(8)*atanh(0.9))',
        diffusivity: '1/6.8',
        dt: '0.2*h^2',
      },
      walls: shearCell(1),
      drops: [drop(0.5, 0, 0)],
      initialVelocity: ['y'],
      stop: { time: 1.5 },
    },
  },
  {
    name: 'static-drop',
    title: 'Static drop',
    description: 'A drop at rest holds the Laplace pressure. Any motion is numerical error.',
    spec: {
      model,
      grid: { cells: [200, 200], min: [0, 0], max: [2, 2] },
      params: restingFluids,
      walls: slipperyBox,
      drops: [drop(0.5, 1, 1)],
      stop: { time: 12.5 },
    },
    published: [{ diagnostic: 'pressureJump', value: 2, source: LAPLACE }],
  },
  {
    name: 'water-drop',
    title: 'Water drop in air',
    description: 'A 2 mm drop in SI units: the hardest test of parasitic currents.',
    spec: {
      model,
      units: 'si',
      grid: { cells: [64, 64], min: [0, 0], max: [0.004, 0.004] },
      params: {
        density: [998, 1.29],
        viscosity: [9.012e-4, 1.909e-5],
        sigma: 0.072,
        diffusivity: PAPER_DIFFUSIVITY,
        dt: '60*h^1.5',
      },
      walls: slipperyBox,
      drops: [drop(0.001, 0.002, 0.002)],
      stop: { time: 0.05 },
    },
    published: [{ diagnostic: 'pressureJump', value: 72, source: LAPLACE }],
  },
  {
    name: 'two-drops',
    title: 'Two drops',
    description: 'The small drop keeps its size. Switch to the standard model and it dissolves.',
    spec: {
      model,
      grid: { cells: [300, 200], min: [0, 0], max: [3, 2] },
      params: restingFluids,
      walls: slipperyBox,
      drops: [drop(0.5, 1, 1), drop(0.125, 1.875, 1)],
      stop: { time: 12.1 },
    },
    published: [{ diagnostic: 'area', value: Math.PI * (0.5 ** 2 + 0.125 ** 2), source: DADVAND }],
  },
  {
    name: 'radial-drop',
    title: 'Radial drop',
    description: 'A drop’s profile along its radius stays between −1 and 1, and stays in place.',
    spec: {
      model,
      units: 'mm-ms',
      grid: { cells: [400], min: [0], max: [1] },
      params: { flow: false, epsilon: 'max(0.01, h)', diffusivity: 0.0106, dt: 0.005 },
      drops: [drop(0.5, 0)],
      stop: { time: 33 },
    },
    published: [{ diagnostic: 'radius', value: 0.5, time: 33, source: DADVAND }],
  },
  {
    name: 'spinodal',
    title: 'Spinodal decomposition',
    description: 'PFHub’s benchmark 1a: a nearly uniform mixture separates and coarsens.',
    spec: {
      model,
      grid: { cells: [200, 200], min: [0, 0], max: [200, 200] },
      // PFHub's concentration is 0.5 + 0.2 c. These values keep its energy and time.
      params: {
        flow: false,
        interface: 'standard',
        force: 'potential',
        epsilon: 'max(sqrt(2.5), h/2)',
        sigma: '0.08*sqrt(8)/(3*epsilon)',
        diffusivity: 4,
        dt: 0.02,
      },
      walls: { left: periodic, right: periodic, bottom: periodic, top: periodic },
      initialPhase:
        '0.05*(cos(0.105*x)*cos(0.11*y) + (cos(0.13*x)*cos(0.087*y))^2' +
        ' + cos(0.025*x - 0.15*y)*cos(0.07*x - 0.02*y))',
      stop: { time: 100 },
    },
    published: [
      { diagnostic: 'energy', value: 316.42, time: 5, source: PFHUB },
      { diagnostic: 'energy', value: 297.76, time: 10, source: PFHUB },
      { diagnostic: 'energy', value: 209.22, time: 20, source: PFHUB },
    ],
  },
];
