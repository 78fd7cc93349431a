import { z } from 'zod';
import { shapesSchema } from '../../spec/shapes.ts';
import { specSchema } from '../../spec/spec.ts';
import { choice, described, fieldFormula, quantity, toggle } from '../../spec/values.ts';

const params = {
  epsilon: quantity('1.2*h', {
    title: 'Interface width',
    symbol: '\\varepsilon',
    description: 'φ goes from −0.9 to 0.9 over about 4.16 ε.',
    unit: '{L}',
    group: 'Interface',
    range: { above: 0 },
  }),
  mobility: choice(['constant', 'standard', 'nonstandard', 'none'], 'nonstandard', {
    title: 'Mobility',
    symbol: 'M',
    description: 'Where the profile is restored. φ² leaves the interface itself in place.',
    group: 'Interface',
    labels: {
      constant: 'Constant: 1',
      standard: 'Standard: 1 − φ²',
      nonstandard: 'Nonstandard: φ²',
      none: 'None: advection only',
    },
  }),
  mobilityScale: quantity(1, {
    title: 'Mobility scale',
    symbol: 's',
    description: 'Multiplies the mobility. A smaller one allows longer steps.',
    unit: '{L}²/{T}',
    group: 'Interface',
    range: { min: 0 },
    slider: { min: 0, max: 1 },
  }),
  antiCurvature: toggle(true, {
    title: 'Anti-curvature term',
    description: 'Cancels motion by mean curvature, so that small droplets do not shrink.',
    group: 'Interface',
  }),
  conserveMass: toggle(true, {
    title: 'Conserve mass',
    description: 'Corrects the mean of φ at the interface in every step.',
    group: 'Interface',
  }),
  dt: quantity('0.15*h^2', {
    title: 'Time step',
    symbol: '\\Delta t',
    description: 'The scheme is explicit; a step past its stability limit is refused.',
    unit: '{T}',
    group: 'Numerics',
    range: { above: 0 },
  }),
  advection: choice(['upwind1', 'upwind5'], 'upwind5', {
    title: 'Advection',
    description: 'First order is the paper’s scheme; fifth order smears far less.',
    group: 'Numerics',
    labels: { upwind1: 'First-order upwind', upwind5: 'Fifth-order upwind' },
  }),
  integrator: choice(['euler', 'rk3'], 'euler', {
    title: 'Integrator',
    description: 'Use Runge–Kutta when the flow, not the mobility, limits the step.',
    group: 'Numerics',
    labels: { euler: 'Forward Euler', rk3: 'Third-order Runge–Kutta' },
  }),
};

const component = (symbol: string, axis: string) =>
  fieldFormula(0, {
    title: `Along ${axis}`,
    symbol,
    description: 'A formula in x, y, z and t.',
    unit: '{L}/{T}',
  });

const velocity = z.strictObject({
  u: component('u', 'x'),
  v: component('v', 'y'),
  w: component('w', 'z'),
});

const initial = z.strictObject({
  shapes: described(shapesSchema.default([]), { title: 'Droplets' }),
  phi: described(z.union([z.number(), z.string()]).optional(), {
    title: 'Formula for φ',
    description: 'Replaces the droplets.',
    widget: 'formula',
    advanced: true,
  }),
  noise: described(z.number().min(0).max(1).default(0), {
    title: 'Noise',
    description: 'The amplitude of seeded uniform noise added to φ.',
    advanced: true,
  }),
});

const periodic = z.strictObject({
  x: toggle(false, { title: 'Along x' }),
  y: toggle(false, { title: 'Along y' }),
  z: toggle(false, { title: 'Along z' }),
});

export const allenCahnSchema = specSchema('allen-cahn', params, {
  velocity: described(velocity.prefault({}), { title: 'Velocity' }),
  initial: described(initial.prefault({}), { title: 'Initial state', fixed: true }),
  periodic: described(periodic.prefault({}), {
    title: 'Periodic sides',
    description: 'The other sides are walls.',
    fixed: true,
  }),
});

export type AllenCahnSpec = z.infer<typeof allenCahnSchema>;
