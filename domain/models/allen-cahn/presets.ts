import type { Preset } from '../definition.ts';

/** The width at which φ goes from −0.9 to 0.9 over so many cells. */
const widthOver = (cells: number) => `${cells}*h/(2*sqrt(2)*atanh(0.9))`;

const droplet = (radius: number, ...centre: number[]) => ({ shape: 'sphere', centre, radius });

const model = 'allen-cahn';
const planarStep = '0.2*h^2';

const shear3d = {
  model,
  // 1/7000 at h = 1/32: three times the paper's step, and still inside the stability limit.
  params: { epsilon: widthOver(6), dt: 'h^2*1024/7000' },
  velocity: { u: 'z - 1' },
  periodic: { x: true },
};

const exactShear = { diagnostic: 'deformation', value: 1 / Math.sqrt(5), time: 1, source: 'Exact' };

export const presets: Preset[] = [
  {
    name: 'swirl-droplet',
    title: 'Droplet in a swirl',
    description: 'A vortex draws a droplet out into a comma while its area and edge width hold.',
    spec: {
      model,
      grid: { cells: [128, 128], min: [0, 0], max: [1, 1] },
      params: { epsilon: widthOver(8), dt: planarStep },
      velocity: { u: '-2.5*sin(pi*x)^2*sin(2*pi*y)', v: '2.5*sin(pi*y)^2*sin(2*pi*x)' },
      initial: { shapes: [droplet(0.2, 0.5, 0.7)] },
      stop: { time: (14000 * 0.2) / 128 ** 2 },
    },
  },
  {
    name: 'reversed-vortex',
    title: 'Reversed vortex',
    description: 'A circle is wound into a spiral, and must come back when the flow reverses.',
    spec: {
      model,
      grid: { cells: [128, 128], min: [-0.5, -0.5], max: [0.5, 0.5] },
      params: {
        epsilon: widthOver(5),
        mobilityScale: '0.03*epsilon',
        dt: 'h/4',
        integrator: 'rk3',
      },
      velocity: {
        u: '-sin(pi*(x + 0.5))^2*sin(2*pi*(y + 0.5))*sign(2 - t)',
        v: 'sin(pi*(y + 0.5))^2*sin(2*pi*(x + 0.5))*sign(2 - t)',
      },
      initial: { shapes: [droplet(0.15, 0, 0.25)] },
      stop: { time: 4 },
    },
  },
  {
    name: 'two-droplets',
    title: 'Two droplets at rest',
    description:
      'Both keep their size. Switch to a constant mobility without anti-curvature, and one eats the other.',
    spec: {
      model,
      grid: { cells: [128, 128], min: [-1, -1], max: [1, 1] },
      params: { epsilon: '1.44*h', dt: planarStep },
      initial: { shapes: [droplet(0.4, -0.4, 0), droplet(0.3, 0.6, 0)] },
      stop: { steps: 5000 },
    },
  },
  {
    name: 'shear-droplet',
    title: 'Droplet in shear',
    description: 'Simple shear stretches a circle into an ellipse of known shape.',
    spec: {
      model,
      grid: { cells: [128, 64], min: [-2, -1], max: [2, 1] },
      params: { epsilon: widthOver(5), dt: planarStep },
      velocity: { u: 'y' },
      periodic: { x: true },
      initial: { shapes: [droplet(0.5, 0, 0)] },
      stop: { time: 1 },
    },
    published: [exactShear],
  },
  {
    name: 'shear-convergence',
    title: 'Shear convergence test',
    description: 'With ε held fixed, the deformation tends to 1/√5 as you refine the grid.',
    spec: {
      model,
      grid: { cells: [64, 64], min: [-1, -1], max: [1, 1] },
      params: { epsilon: 0.075, dt: planarStep },
      velocity: { u: 'y' },
      periodic: { x: true },
      initial: { shapes: [droplet(0.5, 0, 0)] },
      stop: { time: 1 },
    },
    published: [exactShear],
  },
  {
    name: 'shear-droplet-3d',
    title: 'Droplet in shear, 3D',
    description: 'A sphere is sheared into an ellipsoid and keeps its volume.',
    spec: {
      ...shear3d,
      grid: { cells: [128, 64, 64], min: [0, 0, 0], max: [4, 2, 2] },
      initial: { shapes: [droplet(0.5, 2, 1, 1)] },
      stop: { time: 1 },
    },
    published: [exactShear],
    slow: true,
  },
  {
    name: 'four-droplets-3d',
    title: 'Four droplets in shear, 3D',
    description: 'Droplets of four sizes, at four heights, drift apart without trading volume.',
    spec: {
      ...shear3d,
      grid: { cells: [256, 64, 64], min: [0, 0, 0], max: [8, 2, 2] },
      initial: {
        shapes: [
          droplet(0.5, 1.3, 1, 1),
          droplet(0.22, 3.1, 1, 1.3),
          droplet(0.4, 4.7, 1, 0.8),
          droplet(0.3, 6.7, 1, 1.2),
        ],
      },
      stop: { time: 0.4 },
    },
    slow: true,
  },
];
