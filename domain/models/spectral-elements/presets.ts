import type { Preset } from '../definition.ts';

/** The paper's 0.01 needs at least 10 elements across the channel. */
const FINEST_RESOLVED = 'if(h > 0.1, 0.02, 0.01)';

function fallingDrop(cells: number[]) {
  return {
    model: 'spectral-elements',
    grid: { cells, min: [0, 0], max: [1, 2] },
    params: {
      epsilon: FINEST_RESOLVED,
      dt: FINEST_RESOLVED,
      order: 4,
      timeOrder: 2,
      densityRatio: 0.1,
      viscosityRatio: 0.1,
      peclet: 1000,
      reynolds: 1000,
      capillary: 0.1,
      bond: 100,
      mobility: 'degenerate',
      precision: 'mixed',
    },
    drops: [{ shape: 'sphere', centre: [0.5, 1.5], radius: 0.25 }],
    stop: { time: 1, when: [{ diagnostic: 'centroidY', is: 'below', value: 0.5 }] },
  };
}

const FINITE_DIFFERENCES = 'finite differences, 96×192 cells';

export const presets: Preset[] = [
  {
    name: 'spectral-falling-drop-preview',
    title: 'Falling drop, spectral preview',
    description: 'Park’s falling drop on 8×16 fourth-order elements, with a thicker interface.',
    spec: fallingDrop([8, 16]),
  },
  {
    name: 'spectral-falling-drop',
    title: 'Falling drop, spectral elements',
    description: 'A heavy drop falls and flattens: a high-order second opinion on falling-drop.',
    spec: fallingDrop([12, 24]),
    published: [
      { diagnostic: 'centroidY', time: 0.2, value: 1.358, source: FINITE_DIFFERENCES },
      { diagnostic: 'centroidY', time: 0.3, value: 1.188, source: FINITE_DIFFERENCES },
      { diagnostic: 'centroidY', time: 0.4, value: 0.983, source: FINITE_DIFFERENCES },
      { diagnostic: 'fallSpeed', time: 0.2, value: 1.406, source: FINITE_DIFFERENCES },
      { diagnostic: 'fallSpeed', time: 0.3, value: 1.962, source: FINITE_DIFFERENCES },
    ],
    slow: true,
  },
  {
    name: 'spectral-manufactured',
    title: 'Manufactured solution',
    description: 'An exact solution to measure errors against. They fall exponentially with order.',
    spec: {
      model: 'spectral-elements',
      grid: { cells: [4, 4], min: [-1, -1], max: [1, 1] },
      params: {
        manufactured: true,
        epsilon: 1,
        dt: 0.1,
        order: 4,
        timeOrder: 'order',
        densityRatio: 0.01,
        viscosityRatio: 0.02,
        peclet: 100,
        reynolds: 400,
        capillary: 1,
        bond: 400,
        gravity: 0,
        mobility: 'constant',
        quadrature: 'lobatto',
        weights: 'unit',
        precision: 'mixed',
        solveTolerance: 0.02,
        passTolerance: 0.02,
      },
      stop: { time: 3 },
    },
  },
];
