import { z } from 'zod';
import { shapesSchema } from '../../spec/shapes.ts';
import { specSchema } from '../../spec/spec.ts';
import { choice, described, quantity, toggle, type ValueMeta } from '../../spec/values.ts';

const positive = { above: 0 };
const formula = z.union([z.number(), z.string()], { error: 'expected a number or a formula' });

function perFluid(meta: ValueMeta, slider: { min: number; max: number }) {
  const value = (title: string) =>
    quantity(1, { title, range: positive, slider: { ...slider, log: true } });
  const pair = z.tuple([value('Drop'), value('Ambient')]).default([1, 1]);
  return described(pair, { ...meta, group: 'Fluids', labels: ['Drop', 'Ambient'] });
}

function dimensionless(meta: ValueMeta) {
  const group = 'Dimensionless groups';
  return described(z.number().positive().optional(), { ...meta, group, advanced: true });
}

const params = {
  density: perFluid(
    { title: 'Density', symbol: '\\rho', description: 'Ratios up to 1000 are tested.' },
    { min: 1e-4, max: 1e4 },
  ),
  viscosity: perFluid(
    { title: 'Dynamic viscosity', symbol: '\\mu', description: 'Mixed linearly in c.' },
    { min: 1e-5, max: 1e3 },
  ),
  sigma: quantity(1, {
    title: 'Surface tension',
    symbol: '\\sigma',
    description: 'A drop of radius R holds a pressure of σ/R in 2D and 2σ/R in 3D.',
    group: 'Fluids',
    range: { min: 0 },
    slider: { min: 1e-5, max: 100, log: true },
  }),
  gravity: quantity(0, {
    title: 'Gravity',
    symbol: 'g',
    description: 'Acts downward, along −y.',
    unit: '{L}/{T}²',
    group: 'Fluids',
    slider: { min: -10, max: 10 },
  }),
  flow: toggle(true, {
    title: 'Flow',
    description: 'Switched off, the fluids rest and only the interface relaxes.',
    group: 'Fluids',
  }),
  interface: choice(['advected', 'standard', 'allen-cahn'], 'advected', {
    title: 'Interface model',
    description: 'The standard model shrinks small drops; the other two keep them.',
    group: 'Interface',
    labels: {
      advected: 'Advected-field Cahn–Hilliard',
      standard: 'Standard Cahn–Hilliard',
      'allen-cahn': 'Conservative Allen–Cahn',
    },
  }),
  force: choice(['curvature', 'potential', 'paper'], 'curvature', {
    title: 'Capillary force',
    description: 'Curvature is the most accurate; potential suits the standard model.',
    group: 'Interface',
    labels: { curvature: 'Curvature', potential: 'Potential', paper: 'Dadvand’s Eq. 26' },
  }),
  mobility: choice(['constant', 'degenerate'], 'constant', {
    title: 'Mobility',
    description: 'Degenerate mobility confines Cahn–Hilliard diffusion to the interface.',
    group: 'Interface',
    labels: { constant: 'Constant', degenerate: 'Degenerate, 1 − c²' },
  }),
  epsilon: quantity('h', {
    title: 'Interface width',
    symbol: '\\varepsilon',
    description: 'The interface is about 4ε thick. One cell, h, is enough.',
    unit: '{L}',
    group: 'Interface',
    range: positive,
  }),
  diffusivity: quantity('4*epsilon', {
    title: 'Diffusivity',
    symbol: 'D',
    description: 'About 16 ε times the flow’s speed. For Allen–Cahn it is 1/Pe.',
    unit: '{L}²/{T}',
    group: 'Interface',
    range: { min: 0 },
  }),
  dt: quantity('0.1*h', {
    title: 'Time step',
    symbol: '\\Delta t',
    description: 'With an adaptive step, the largest allowed.',
    unit: '{T}',
    group: 'Time',
    range: positive,
  }),
  adaptive: toggle(false, {
    title: 'Adaptive step',
    description: 'Shortens the step to suit the flow’s speed and the surface tension.',
    group: 'Time',
  }),
  viscousSolver: choice(['auto', 'split', 'iterative'], 'auto', {
    title: 'Viscous solver',
    description: 'Automatic iterates only where splitting would make one fluid lag.',
    group: 'Time',
    advanced: true,
    labels: { auto: 'Automatic', split: 'Split', iterative: 'Iterative' },
  }),
  Re: dimensionless({
    title: 'Reynolds number',
    description: 'If given, scales both viscosities so that ρUL/μ of the ambient fluid is this.',
  }),
  Ca: dimensionless({
    title: 'Capillary number',
    description: 'If given, sets the surface tension so that μU/σ is this.',
  }),
  Bo: dimensionless({
    title: 'Bond number',
    description: 'If given, sets gravity so that |Δρ|gL²/σ is this.',
  }),
  referenceLength: dimensionless({
    title: 'Reference length',
    symbol: 'L',
    unit: '{L}',
    description: 'Left empty: the first round drop’s diameter, or the domain’s shortest side.',
  }),
  referenceSpeed: dimensionless({
    title: 'Reference speed',
    symbol: 'U',
    unit: '{L}/{T}',
    description: 'Left empty: that of the walls’ shear over L, of gravity, or of surface tension.',
  }),
};

function wall(title: string, direction: string) {
  const schema = z.strictObject({
    type: choice(['no-slip', 'free-slip', 'periodic'], 'no-slip', {
      title: 'Type',
      fixed: true,
      labels: { 'no-slip': 'No slip', 'free-slip': 'Free slip', periodic: 'Periodic' },
    }),
    speed: described(z.number().default(0), {
      title: 'Speed',
      description: `A no-slip wall slides along ${direction} at this speed.`,
      unit: '{L}/{T}',
      slider: { min: -8, max: 8 },
    }),
  });
  return described(schema.prefault({}), { title });
}

const walls = z.strictObject({
  left: wall('Left', 'y'),
  right: wall('Right', 'y'),
  bottom: wall('Bottom', 'x'),
  top: wall('Top', 'x'),
  back: described(wall('Back', 'x'), { title: 'Back (3D)', advanced: true }),
  front: described(wall('Front', 'x'), { title: 'Front (3D)', advanced: true }),
});

export const twoPhaseSchema = specSchema('two-phase', params, {
  walls: described(walls.prefault({}), { title: 'Walls' }),
  drops: described(shapesSchema.default([]), {
    title: 'Drops',
    description: 'Where c starts at +1.',
    fixed: true,
  }),
  initialPhase: described(formula.optional(), {
    title: 'Initial c',
    description: 'A formula in x, y and z that takes the place of the drops.',
    widget: 'formula',
    fixed: true,
    advanced: true,
  }),
  initialVelocity: described(
    z
      .array(described(formula.clone(), { title: 'Component', widget: 'formula' }))
      .max(3)
      .default([]),
    {
      title: 'Initial velocity',
      description: 'Formulas in x, y and z for u, v and w. Missing ones are zero.',
      labels: ['u', 'v', 'w'],
      fixed: true,
      advanced: true,
    },
  ),
  units: choice(['none', 'si', 'mm-ms'], 'none', {
    title: 'Units',
    description: 'Labels only: any consistent units give the same run.',
    labels: { none: 'Dimensionless', si: 'SI (m, s, kg)', 'mm-ms': 'mm, ms, mg' },
    fixed: true,
    advanced: true,
  }),
});

export type TwoPhaseSpec = z.infer<typeof twoPhaseSchema>;
