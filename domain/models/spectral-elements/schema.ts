import { z } from 'zod';
import { resolveParams, type Resolved } from '../../spec/params.ts';
import { shapesSchema } from '../../spec/shapes.ts';
import { specSchema } from '../../spec/spec.ts';
import { choice, described, quantity, toggle } from '../../spec/values.ts';

const MIN_ORDER = 3;
const MAX_ORDER = 10;

const positive = { above: 0 };
const logSlider = (min: number, max: number) => ({ min, max, log: true });

const fluids = {
  epsilon: quantity(0.01, {
    title: 'Interface parameter',
    symbol: '\\varepsilon',
    description: 'The interface is about 8ε thick.',
    group: 'Interface',
    range: positive,
    slider: logSlider(0.005, 0.1),
  }),
  peclet: quantity(1000, {
    title: 'Péclet number',
    symbol: '\\mathrm{Pe}',
    description: 'Advection over diffusion of the interface.',
    group: 'Interface',
    range: positive,
    slider: logSlider(10, 1e4),
  }),
  mobility: choice(['degenerate', 'constant'], 'degenerate', {
    title: 'Mobility',
    symbol: 'M',
    description: 'A degenerate mobility confines diffusion to the interface.',
    group: 'Interface',
    labels: { degenerate: 'Degenerate, C(1 − C)', constant: 'Constant, 1' },
  }),
  densityRatio: quantity(0.1, {
    title: 'Density ratio',
    symbol: '\\lambda_\\rho',
    description: 'Density of the surrounding fluid over that of the drops.',
    group: 'Flow',
    range: { min: 0.001, max: 1000 },
    slider: logSlider(0.001, 1),
  }),
  viscosityRatio: quantity(0.1, {
    title: 'Viscosity ratio',
    symbol: '\\lambda_\\mu',
    description: 'Viscosity of the surrounding fluid over that of the drops.',
    group: 'Flow',
    range: positive,
    slider: logSlider(0.01, 10),
  }),
  reynolds: quantity(1000, {
    title: 'Reynolds number',
    symbol: '\\mathrm{Re}',
    description: 'Inertia over viscosity, in the drops.',
    group: 'Flow',
    range: positive,
    slider: logSlider(10, 2000),
  }),
  capillary: quantity(0.1, {
    title: 'Capillary number',
    symbol: '\\mathrm{Ca}',
    description: 'Viscosity over surface tension. It also divides gravity.',
    group: 'Flow',
    range: positive,
    slider: logSlider(0.01, 10),
  }),
  bond: quantity(100, {
    title: 'Bond number',
    symbol: '\\mathrm{Bo}',
    description: 'Gravity over surface tension.',
    group: 'Flow',
    range: { min: 0 },
    slider: { min: 0, max: 400 },
  }),
  gravity: quantity(9.8, {
    title: 'Gravity',
    symbol: 'g',
    description: 'Downward. Bodies fall at g·Bo/(Re·Ca).',
    group: 'Flow',
    slider: { min: -20, max: 20 },
  }),
};

const discretisation = {
  dt: quantity(0.01, {
    title: 'Time step',
    symbol: '\\Delta t',
    description: 'The length of one space-time strip.',
    group: 'Elements',
    range: positive,
    slider: logSlider(0.001, 0.1),
  }),
  // A quantity, so that formulas can name it, but never itself a formula: it sizes the state.
  order: described(z.int().min(MIN_ORDER).max(MAX_ORDER).default(4), {
    title: 'Order in space',
    symbol: 'p',
    description: `The polynomial degree in each element, from ${MIN_ORDER} to ${MAX_ORDER}.`,
    group: 'Elements',
    widget: 'quantity',
    fixed: true,
  }),
  timeOrder: quantity(2, {
    title: 'Order in time',
    description: 'The polynomial degree across a strip. Write "order" to follow the one in space.',
    group: 'Elements',
    range: { min: 1, max: MAX_ORDER },
  }),
  quadrature: choice(['gauss', 'lobatto'], 'gauss', {
    title: 'Quadrature',
    description: 'Where residuals are measured. Gauss–Lobatto is the paper’s, and costs more.',
    group: 'Elements',
    labels: { gauss: 'Gauss', lobatto: 'Gauss–Lobatto' },
    advanced: true,
  }),
  weights: choice(['balanced', 'unit'], 'balanced', {
    title: 'Equation weights',
    description: 'Balanced weighs continuity by 10 and momentum by 1/√ρ. Unit is the paper’s.',
    group: 'Elements',
    labels: { balanced: 'Balanced', unit: 'Unit' },
    advanced: true,
  }),
  manufactured: toggle(false, {
    title: 'Manufactured solution',
    description: 'Take sources, walls and the start from an exact solution, and report errors.',
    group: 'Elements',
    fixed: true,
    advanced: true,
  }),
};

const solver = { group: 'Solver', advanced: true };

const iteration = {
  precision: choice(['double', 'mixed'], 'mixed', {
    title: 'Precision',
    description: 'Mixed runs the inner solve in float32 on WebGPU. The state stays in float64.',
    group: 'Solver',
    labels: { double: 'Double, on the CPU', mixed: 'Mixed, on WebGPU' },
  }),
  preconditioner: choice(['fast-diagonalisation', 'jacobi'], 'fast-diagonalisation', {
    title: 'Preconditioner',
    description: 'Jacobi is the paper’s, and needs many times more iterations.',
    labels: { 'fast-diagonalisation': 'Fast diagonalisation', jacobi: 'Jacobi' },
    ...solver,
  }),
  solveTolerance: quantity(0.1, {
    title: 'Solve tolerance',
    description: 'Each conjugate-gradient solve cuts its residual by this factor.',
    range: { min: 1e-12, below: 1 },
    ...solver,
  }),
  maxIterations: described(z.int().min(1).max(100_000).default(5000), {
    title: 'Most iterations',
    description: 'A solve that needs more stops the run.',
    ...solver,
  }),
  passes: described(z.int().min(1).max(50).default(2), {
    title: 'Fewest passes',
    description: 'Newton corrections of both systems in each strip.',
    ...solver,
  }),
  passTolerance: quantity(0.8, {
    title: 'Pass tolerance',
    description: 'Passes go on until one changes each residual by less than this fraction.',
    range: { above: 0, max: 1 },
    ...solver,
  }),
  maxPasses: described(z.int().min(1).max(200).default(20), {
    title: 'Most passes',
    description: 'A strip that needs more stops the run.',
    ...solver,
  }),
};

export const schema = specSchema(
  'spectral-elements',
  { ...fluids, ...discretisation, ...iteration },
  {
    drops: described(shapesSchema.default([]), {
      title: 'Drops',
      description: 'Where C starts at 1. Shapes may overlap and touch the walls.',
      fixed: true,
    }),
  },
);

export type SpectralSpec = z.infer<typeof schema>;
export type Params = Resolved<SpectralSpec['params']>;

export function paramsOf(spec: SpectralSpec): Params {
  return resolveParams(schema, spec);
}
