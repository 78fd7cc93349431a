import type { Brush, Description, DiagnosticInfo, FieldInfo } from '../definition.ts';
import { noticesOf, readoutsOf } from './advice.ts';
import { equationsOf } from './equations.ts';
import { VELOCITY_FIELDS } from './initial-state.ts';
import { densityContrast, resolvePhysics, type Physics } from './physics.ts';
import type { TwoPhaseSpec } from './schema.ts';
import { startingStep } from './time-step.ts';
import { wallsByAxis } from './walls.ts';

const UNITS = {
  none: undefined,
  si: { length: 'm', time: 's', pressure: 'Pa', energy: 'J' },
  'mm-ms': { length: 'mm', time: 'ms', pressure: 'kPa', energy: 'µJ' },
};

type Units = (typeof UNITS)[keyof typeof UNITS];

const PHASE_BRUSHES: Brush[] = [
  { name: 'add', title: 'Add a drop', description: 'Paints drop fluid.', icon: 'add' },
  { name: 'erase', title: 'Erase', description: 'Paints ambient fluid.', icon: 'erase' },
];
const STIR_BRUSH: Brush = {
  name: 'stir',
  title: 'Stir',
  description: 'A drag pushes the fluid along; a click spins it.',
  icon: 'stir',
};

/** Padded fields that a 3D run with every solver holds; 2D needs fewer. */
const MOST_FIELDS = 48;

export function describeTwoPhase(spec: TwoPhaseSpec): Description {
  const physics = resolvePhysics(spec);
  const { dimensions } = physics.grid;
  const isRadial = dimensions === 1;
  const units = UNITS[spec.units];
  const fieldBytes = spec.grid.cells.reduce((bytes, count) => bytes * (count + 12), 4);
  return {
    equations: equationsOf(physics),
    units: { length: units?.length ?? '', time: units?.time ?? '' },
    axes: isRadial ? ['r'] : undefined,
    fields: fieldsOf(dimensions, units),
    diagnostics: diagnosticsOf(dimensions, units),
    plots: plotsOf(spec, physics),
    fieldGrid: spec.grid,
    surface: { field: 'c', level: 0, inside: 'above' },
    velocity: physics.flow
      ? { fields: VELOCITY_FIELDS.slice(0, dimensions), style: 'arrows' }
      : undefined,
    brushes: isRadial ? [] : [...PHASE_BRUSHES, ...(physics.flow ? [STIR_BRUSH] : [])],
    timeStep: startingStep(spec, physics),
    sampleInterval: physics.flow ? 8 : 25,
    // The largest buffer holds the face coefficients of every multigrid level.
    memory: { largestBuffer: 1.5 * dimensions * fieldBytes, total: MOST_FIELDS * fieldBytes },
    readouts: readoutsOf(physics),
    notices: noticesOf(spec, physics),
  };
}

function fieldsOf(dimensions: number, units: Units): FieldInfo[] {
  const phase: FieldInfo = {
    name: 'c',
    title: 'Phase',
    signed: true,
    range: [-1, 1],
    initial: true,
  };
  if (dimensions === 1) return [phase];
  const velocity = VELOCITY_FIELDS.slice(0, dimensions).map((name, axis) => ({
    name,
    title: `Velocity along ${'xyz'[axis]}`,
    unit: units && `${units.length}/${units.time}`,
    signed: true,
    initial: true,
  }));
  return [
    phase,
    ...velocity,
    { name: 'p', title: 'Pressure', unit: units?.pressure, signed: true },
  ];
}

function diagnosticsOf(dimensions: number, units: Units): DiagnosticInfo[] {
  const isSolid = dimensions === 3;
  const energyUnit = units && (isSolid ? units.energy : `${units.energy}/${units.length}`);
  const speedUnit = units && `${units.length}/${units.time}`;
  const energy = { name: 'energy', title: 'Free energy', unit: energyUnit };
  const mass = { name: 'mass', title: 'Mean c' };
  const area = {
    name: 'area',
    title: isSolid ? 'Drop volume' : 'Drop area',
    unit: units && units.length + (isSolid ? '³' : '²'),
  };
  const bounds = [
    { name: 'min', title: 'Least c' },
    { name: 'max', title: 'Greatest c' },
  ];
  if (dimensions === 1) {
    const radius = { name: 'radius', title: 'Drop radius', unit: units?.length };
    return [energy, mass, area, radius, ...bounds];
  }
  const ofDrop = [
    { name: 'centroidY', title: 'Centre height', unit: units?.length },
    { name: 'riseVelocity', title: 'Rise velocity', unit: speedUnit },
    { name: 'circularity', title: isSolid ? 'Sphericity' : 'Circularity' },
    { name: 'deformation', title: 'Deformation' },
    { name: 'angle', title: 'Inclination', unit: '°' },
    { name: 'pressureJump', title: 'Pressure jump', unit: units?.pressure },
  ];
  return [
    energy,
    { name: 'kineticEnergy', title: 'Kinetic energy', unit: energyUnit },
    mass,
    area,
    ...ofDrop.map((it) => ({ ...it, optional: true })),
    { name: 'maxSpeed', title: 'Greatest speed', unit: speedUnit },
    ...bounds,
    { name: 'timeStep', title: 'Time step', unit: units?.time },
  ];
}

/** The curves that say most about what drives this run. */
function plotsOf(spec: TwoPhaseSpec, physics: Physics): string[][] {
  if (physics.grid.dimensions === 1) return [['radius'], ['max'], ['min']];
  if (!physics.flow) return [['energy'], ['area']];
  if (physics.gravity * densityContrast(physics) !== 0) {
    return [['riseVelocity'], ['centroidY'], ['circularity']];
  }
  const isSheared = wallsByAxis(spec).some((pair) => pair.some((wall) => wall.speed !== 0));
  if (isSheared) return [['deformation'], ['angle'], ['area']];
  return [['pressureJump'], ['maxSpeed'], ['area']];
}
