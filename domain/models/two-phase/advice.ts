import { formatNumber } from '../../format-number.ts';
import type { Diagnostics, Notice, Readout } from '../definition.ts';
import { densityContrast, dropsInUse, ratioOf, resolvePhysics, type Physics } from './physics.ts';
import type { TwoPhaseSpec } from './schema.ts';
import { adviseStep } from './time-step.ts';

/** Degenerate mobility lets |c| reach about 1.4 in a healthy run. */
const LARGEST_PHASE = 3;
/** No scheme here survives a flow that crosses this many cells in a step. */
const FATAL_COURANT = 20;
const TESTED_DENSITY_RATIO = 1000;

export function readoutsOf(physics: Physics): Readout[] {
  const { referenceLength: length, referenceSpeed: speed, density, viscosity, sigma } = physics;
  const scales = `L = ${formatNumber(length)}, U = ${formatNumber(speed)}`;
  const flow = [
    {
      title: 'Re',
      value: (density[1] * speed * length) / viscosity[1],
      description: `Reynolds number ρUL/μ of the ambient fluid, with ${scales}`,
    },
    {
      title: 'Ca',
      value: (viscosity[1] * speed) / sigma,
      description: `Capillary number μU/σ, with ${scales}`,
    },
    {
      title: 'Bo',
      value: (densityContrast(physics) * Math.abs(physics.gravity) * length ** 2) / sigma,
      description: `Bond number |Δρ|gL²/σ, with ${scales}`,
    },
  ];
  const cahn = {
    title: 'Cn',
    value: physics.epsilon / length,
    description: `Cahn number ε/L, with L = ${formatNumber(length)}`,
  };
  return [...(physics.flow ? flow : []), cahn].filter(({ value }) => Number.isFinite(value));
}

export function noticesOf(spec: TwoPhaseSpec, physics: Physics): Notice[] {
  const { epsilon, grid, viscosity, sigma, gravity } = physics;
  const notices: Notice[] = [];
  const step = stepWarning(spec, physics);
  if (step) notices.push(step);
  if (epsilon < 0.9 * grid.h) {
    const message = 'an interface thinner than one cell, h, distorts drops and their curvature';
    notices.push({ level: 'warning', path: 'params.epsilon', message, suggestion: 'h' });
  }
  if (physics.flow && ratioOf(physics.density) > TESTED_DENSITY_RATIO * (1 + 1e-9)) {
    const message = `density ratios above ${TESTED_DENSITY_RATIO} are not tested`;
    notices.push({ level: 'warning', path: 'params.density', message });
  }
  dropsInUse(spec).forEach((drop, index) => {
    if (drop.shape !== 'sphere') return;
    const gaps = drop.centre.map((it, axis) =>
      Math.max(0, grid.min[axis] - it, it - grid.max[axis]),
    );
    if (Math.hypot(...gaps) < drop.radius) return;
    notices.push({ level: 'warning', path: `drops.${index}`, message: 'lies outside the domain' });
  });
  const replaced = [
    ['Re', 'viscosity', viscosity],
    ['Ca', 'sigma', [sigma]],
    ['Bo', 'gravity', [gravity]],
  ] as const;
  for (const [group, name, values] of replaced) {
    if (!physics[group]) continue;
    const message = `${group} sets this to ${values.map((it) => formatNumber(it)).join(' and ')}`;
    notices.push({ level: 'info', path: `params.${name}`, message });
  }
  return notices;
}

export function explainDivergence(spec: TwoPhaseSpec, values: Diagnostics): string | undefined {
  const size = Math.max(-values.min, values.max);
  const physics = resolvePhysics(spec);
  const { maxSpeed = 0, timeStep = 0, kineticEnergy = 0, energy } = values;
  const courant = (maxSpeed * timeStep) / physics.grid.h;
  let symptom: string;
  if (!Number.isFinite(energy + kineticEnergy)) symptom = 'the solution is no longer finite';
  else if (size > LARGEST_PHASE) symptom = `|c| has reached ${formatNumber(size)}`;
  else if (courant > FATAL_COURANT) symptom = `the speed has reached ${formatNumber(maxSpeed)}`;
  else return undefined;
  const remedy = stepWarning(spec, physics)?.message;
  return `${symptom}; ${remedy ? `params.dt: ${remedy}` : 'try a smaller params.dt or params.adaptive'}`;
}

function stepWarning(spec: TwoPhaseSpec, physics: Physics): Notice | undefined {
  if (!physics.flow || physics.adaptive) return undefined;
  const { dt, cause } = adviseStep(spec, physics);
  if (physics.dt <= dt * (1 + 1e-6)) return undefined;
  const digit = 10 ** (Math.floor(Math.log10(dt)) - 2);
  const suggestion = Number((Math.floor(dt / digit) * digit).toPrecision(3));
  const message =
    `${formatNumber(physics.dt)} is longer than ${cause} allows, so the run may diverge; ` +
    `use ${formatNumber(suggestion)} or less, or the adaptive step`;
  return { level: 'warning', path: 'params.dt', message, suggestion };
}
