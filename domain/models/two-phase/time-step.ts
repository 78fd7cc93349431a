import { resolveGrid, sampleOnGrid } from '../../spec/grid.ts';
import type { FieldFunction } from '../../formula/compile.ts';
import { initialVelocity } from './initial-state.ts';
import { densityContrast, naturalLength, type Physics } from './physics.ts';
import type { TwoPhaseSpec } from './schema.ts';
import { wallsByAxis } from './walls.ts';

/** The most cells that the flow should cross in one step. */
export const COURANT_LIMIT = 0.5;

const PROBES_PER_AXIS = 12;

/** Capillary waves must be resolved in time, unless viscosity damps them. */
export function capillaryStepLimit({ grid, density, viscosity, sigma, epsilon }: Physics): number {
  const inertial = 2 * Math.sqrt(((density[0] + density[1]) * grid.h ** 3) / (4 * Math.PI * sigma));
  const viscous = (2.5 * ((viscosity[0] + viscosity[1]) / 2) * epsilon) / sigma;
  return Math.max(inertial, viscous);
}

/** So must gravity waves, however slowly the fluid moves. */
export function gravityStepLimit(physics: Physics): number {
  const { grid, density, viscosity, gravity } = physics;
  const weight = densityContrast(physics) * Math.abs(gravity);
  const inertial = Math.sqrt(((density[0] + density[1]) * grid.h) / weight);
  const viscous = (2 * (viscosity[0] + viscosity[1])) / (weight * Math.max(...grid.cells) * grid.h);
  return Math.max(inertial, viscous);
}

/** The step that a run starts with. */
export function startingStep(spec: TwoPhaseSpec, physics: Physics): number {
  return physics.adaptive ? Math.min(physics.dt, adviseStep(spec, physics).dt) : physics.dt;
}

/** The largest step that is safe as far as the spec can tell, and what sets it. */
export function adviseStep(spec: TwoPhaseSpec, physics: Physics): { dt: number; cause: string } {
  const advective = (COURANT_LIMIT * physics.grid.h) / expectedSpeed(spec, physics);
  const capillary = capillaryStepLimit(physics);
  return capillary < advective
    ? { dt: capillary, cause: 'surface tension' }
    : { dt: advective, cause: 'the flow’s expected speed' };
}

/** Allen–Cahn relaxation is explicit, so a long step is divided into this many. */
export function allenCahnSubsteps({ grid, diffusivity, epsilon, dt }: Physics): number {
  const rate = diffusivity * ((2 * grid.dimensions) / grid.h ** 2 + 1 / epsilon ** 2);
  return Math.max(1, Math.ceil((dt * rate) / 0.9));
}

/** A formula's values on a lattice coarse enough to evaluate after every edit. */
export function probe(spec: TwoPhaseSpec, formula: FieldFunction): Float32Array {
  const cells = spec.grid.cells.map((count) => Math.min(count, PROBES_PER_AXIS));
  return sampleOnGrid(resolveGrid({ ...spec.grid, cells }), formula);
}

function expectedSpeed(spec: TwoPhaseSpec, physics: Physics): number {
  const { density, viscosity, gravity } = physics;
  const length = naturalLength(spec);
  const weight = densityContrast(physics) * Math.abs(gravity) * length;
  const freeFall = Math.sqrt((2 * weight) / (density[0] + density[1]));
  const stokes = (weight * length) / (12 * viscosity[1]);
  const given = [
    ...wallsByAxis(spec).flatMap((pair) => pair.map((wall) => wall.speed)),
    ...initialVelocity(spec, physics).flatMap((formula) => [...probe(spec, formula)]),
  ];
  return Math.max(Math.min(freeFall, stokes), ...given.map(Math.abs));
}
