import type { Description, FieldInfo, Notice } from '../definition.ts';
import type { AllenCahnSpec } from './schema.ts';
import {
  COMPONENTS,
  largestSpeed,
  resolveSetup,
  stabilityLimit,
  type AllenCahnSetup,
} from './setup.ts';

const MOBILITY_TEX = { constant: 's', standard: 's\\,(1-\\phi^2)', nonstandard: 's\\,\\phi^2' };

/** Above this, forward Euler amplifies the waves that fifth-order upwinding leaves undamped. */
const EULER_COURANT_LIMIT = 0.1;

export function describe(spec: AllenCahnSpec): Description {
  const setup = resolveSetup(spec);
  const { grid, params, velocity } = setup;
  const speed = largestSpeed(setup, spec.stop.time);
  const limit = stabilityLimit(setup, speed);
  const courant = (speed * params.dt) / grid.h;
  const components = velocity.some(Boolean) ? COMPONENTS.slice(0, grid.dimensions) : [];
  const velocityFields = components.map((name, axis): FieldInfo => ({
    name,
    title: `Velocity along ${'xyz'[axis]}`,
    signed: true,
  }));
  return {
    equations: equations(setup),
    units: { length: '', time: '' },
    fields: [
      { name: 'phi', title: 'Phase φ', signed: true, range: [-1, 1], initial: true },
      ...velocityFields,
    ],
    diagnostics: [
      { name: 'energy', title: 'Energy' },
      { name: 'mass', title: 'Mean φ' },
      { name: 'area', title: grid.dimensions === 3 ? 'Droplet volume' : 'Droplet area' },
      { name: 'deformation', title: 'Deformation', optional: true },
      { name: 'min', title: 'Least φ' },
      { name: 'max', title: 'Greatest φ' },
    ],
    plots: [['energy'], ['area'], ['deformation']],
    fieldGrid: spec.grid,
    surface: { field: 'phi', level: 0, inside: 'above' },
    velocity: components.length > 0 ? { fields: components, style: 'arrows' } : undefined,
    brushes: [
      {
        name: 'add',
        title: 'Add droplet',
        description: 'Paint φ = 1; the conserved mass follows.',
        icon: 'add',
      },
      {
        name: 'erase',
        title: 'Erase',
        description: 'Paint φ = −1; the conserved mass follows.',
        icon: 'erase',
      },
    ],
    timeStep: params.dt,
    sampleInterval: 100,
    memory: {
      largestBuffer: 4 * grid.cellCount,
      total: 4 * grid.cellCount * 2 * (5 + components.length),
    },
    readouts: [
      {
        title: 'Δt / limit',
        value: params.dt / limit,
        description: 'The time step over its stability limit.',
      },
      {
        title: 'Courant',
        value: courant,
        description: 'Cells that the flow crosses in a step, at most.',
      },
      {
        title: 'Width',
        value: (4.164 * params.epsilon) / grid.h,
        unit: 'cells',
        description: 'From φ = −0.9 to 0.9.',
      },
    ],
    notices: notices(setup, courant),
  };
}

function equations({ params }: AllenCahnSetup): string[] {
  const transport = '\\partial_t\\phi + \\mathbf u\\cdot\\nabla\\phi';
  const correction = '\\beta(t)\\,\\tfrac12\\lvert 1-\\phi^2\\rvert';
  if (params.mobility === 'none') return [`${transport} = ${params.conserveMass ? correction : 0}`];
  const curvature =
    '- \\lvert\\nabla\\phi\\rvert\\,\\nabla\\!\\cdot\\!\\frac{\\nabla\\phi}{\\lvert\\nabla\\phi\\rvert}';
  return [
    `${transport} = ${MOBILITY_TEX[params.mobility]}\\,R ${params.conserveMass ? `+ ${correction}` : ''}`,
    `R = \\frac{\\phi-\\phi^3}{\\varepsilon^2} + \\Delta\\phi ${params.antiCurvature ? curvature : ''}`,
  ];
}

function notices({ params, velocity }: AllenCahnSetup, courant: number): Notice[] {
  const found: Notice[] = [];
  if (
    params.integrator === 'euler' &&
    params.advection === 'upwind5' &&
    courant > EULER_COURANT_LIMIT
  ) {
    const message =
      'At this Courant number, forward Euler with fifth-order upwinding breaks droplets up.';
    found.push({ level: 'warning', path: 'params.integrator', message, suggestion: 'rk3' });
  }
  const slow = velocity.findIndex((component) => component?.patternMoves);
  if (slow >= 0) {
    const message =
      'This formula is evaluated anew in every step. A product of a factor in position and a factor in t runs much faster.';
    found.push({ level: 'info', path: `velocity.${COMPONENTS[slow]}`, message });
  }
  return found;
}
