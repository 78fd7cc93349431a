import { formatNumber } from '../../format-number.ts';
import { resolveGrid } from '../../spec/grid.ts';
import type { Brush, Description, DiagnosticInfo, Notice, Readout } from '../definition.ts';
import { capillarity, freeFall } from './groups.ts';
import { paramsOf, type Params, type SpectralSpec } from './schema.ts';
import { fieldGridOf, sizesOf } from './sizes.ts';

/** The coarsest mesh known to work has 2.8 ε between degrees of freedom. */
const MAX_SPACING_IN_EPSILONS = 3;
/** At the speed √(gH). The paper's mesh has 2.1. */
const MAX_ELEMENTS_PER_STRIP = 3;

const DIAGNOSTICS: DiagnosticInfo[] = [
  { name: 'energy', title: 'Total energy' },
  { name: 'mass', title: 'Integral of C' },
  { name: 'centroidY', title: 'Centre height', optional: true },
  { name: 'fallSpeed', title: 'Fall speed', optional: true },
  { name: 'circularity', title: 'Circularity', optional: true },
  { name: 'residual', title: 'Least-squares residual', log: true },
  { name: 'iterations', title: 'Iterations per strip' },
  { name: 'phaseIterations', title: 'Cahn–Hilliard iterations' },
  { name: 'flowIterations', title: 'Navier–Stokes iterations' },
  { name: 'passes', title: 'Passes per strip' },
  { name: 'freeEnergy', title: 'Free energy' },
  { name: 'kineticEnergy', title: 'Kinetic energy' },
  { name: 'area', title: 'Drop area' },
  { name: 'min', title: 'Smallest C' },
  { name: 'max', title: 'Largest C' },
];

const ERRORS: DiagnosticInfo[] = [
  { name: 'errorC', title: 'L² error of C', log: true },
  { name: 'errorU', title: 'L² error of u', log: true },
  { name: 'errorP', title: 'L² error of p', log: true },
];

const BRUSHES: Brush[] = [
  { name: 'add', title: 'Add drop', description: 'Paint the drops’ fluid.', icon: 'add' },
  { name: 'erase', title: 'Erase', description: 'Paint the surrounding fluid.', icon: 'erase' },
];

export function describe(spec: SpectralSpec): Description {
  const params = paramsOf(spec);
  const { manufactured } = params;
  const sizes = sizesOf(spec.grid, params);
  return {
    equations: equationsOf(params),
    units: { length: '', time: '' },
    fields: [
      { name: 'C', title: 'Concentration', range: [0, 1], initial: !manufactured },
      { name: 'omega', title: 'Chemical potential', signed: true },
      { name: 'u', title: 'Velocity along x', signed: true },
      { name: 'v', title: 'Velocity along y', signed: true },
      { name: 'p', title: 'Pressure', signed: true },
    ],
    diagnostics: manufactured ? [...DIAGNOSTICS, ...ERRORS] : DIAGNOSTICS,
    plots: manufactured
      ? [ERRORS.map((it) => it.name), ['residual'], ['iterations']]
      : [['centroidY'], ['fallSpeed'], ['circularity']],
    fieldGrid: fieldGridOf(spec.grid, params.order),
    surface: { field: 'C', level: 0.5, inside: 'above' },
    velocity: { fields: ['u', 'v'], style: 'arrows' },
    brushes: manufactured ? [] : BRUSHES,
    timeStep: params.dt,
    sampleInterval: 1,
    memory: sizes.device,
    readouts: readoutsOf(params, sizes.unknowns),
    notices: [...thinInterface(spec, params), ...longStrips(spec, params)],
  };
}

function equationsOf({ mobility }: Params): string[] {
  const tex = String.raw;
  return [
    tex`\partial_t C + \mathbf{u}\cdot\nabla C = \tfrac{1}{\mathrm{Pe}}\nabla\cdot(M\nabla\omega),\quad M = ${mobility === 'constant' ? '1' : 'C(1-C)'}`,
    tex`\omega = C^3 - \tfrac32 C^2 + \tfrac12 C - \varepsilon^2\nabla^2 C`,
    tex`\rho\,(\partial_t\mathbf{u} + \mathbf{u}\cdot\nabla\mathbf{u}) = \tfrac{1}{\mathrm{Re}}\nabla\cdot\mu(\nabla\mathbf{u} + \nabla\mathbf{u}^{\mathsf T})`,
    tex`\qquad -\,\nabla p + \tfrac{1}{\mathrm{Re\,Ca}}(\omega\nabla C + \mathrm{Bo}\,\rho\,\mathbf{g}),\quad \nabla\cdot\mathbf{u} = 0`,
    tex`\rho = C + \lambda_\rho(1-C),\quad \mu = C + \lambda_\mu(1-C)`,
  ];
}

function readoutsOf(params: Params, unknowns: number): Readout[] {
  return [
    { title: 'Unknowns per strip', value: unknowns },
    {
      title: 'Free-fall acceleration',
      value: freeFall(params),
      description: 'g·Bo/(Re·Ca)',
    },
    {
      title: 'Surface tension',
      value: (capillarity(params) * params.epsilon) / (6 * Math.SQRT2),
      description: 'ε/(6√2·Re·Ca)',
    },
  ];
}

function thinInterface({ grid }: SpectralSpec, { epsilon, order }: Params): Notice[] {
  const [width, height] = resolveGrid(grid).spacing;
  const resolved = Math.max(width, height) / (order - 1) / MAX_SPACING_IN_EPSILONS;
  if (epsilon >= resolved) return [];
  const suggestion = Number((1.1 * resolved).toPrecision(2));
  const message = `the interface is too thin for these elements, so C will overshoot; use at least ${formatNumber(suggestion)}, more elements or a higher order`;
  return [{ level: 'warning', path: 'params.epsilon', message, suggestion }];
}

/** Least squares never blows up on a long strip: it quietly smears the drops instead. */
function longStrips({ grid }: SpectralSpec, params: Params): Notice[] {
  const { h, min, max } = resolveGrid(grid);
  const speed = Math.sqrt(Math.abs(freeFall(params)) * (max[1] - min[1]));
  if (params.dt * speed <= MAX_ELEMENTS_PER_STRIP * h) return [];
  const suggestion = Number((h / speed).toPrecision(1));
  const message = `a falling drop can cross several elements in one strip, which smears it; try ${formatNumber(suggestion)}`;
  return [{ level: 'warning', path: 'params.dt', message, suggestion }];
}
