import { compileFormula, type FieldFunction } from '../../formula/compile.ts';
import { atPath, formulaConstants } from '../../spec/params.ts';
import { dropProfile, shapeDistance } from '../../spec/shapes.ts';
import { dropsInUse, type Physics } from './physics.ts';
import type { TwoPhaseSpec } from './schema.ts';

export const VELOCITY_FIELDS = ['u', 'v', 'w'];

export function initialPhase(spec: TwoPhaseSpec, physics: Physics): FieldFunction {
  const constants = formulaConstants(spec, physics);
  const formula = spec.initialPhase;
  if (formula !== undefined)
    return atPath('initialPhase', () => compileFormula(formula, constants));
  const distances = dropsInUse(spec).map((drop) => shapeDistance(drop, constants));
  return dropProfile(distances, physics.epsilon);
}

/** The key to blame for a bad initial c. */
export function initialPhasePath(spec: TwoPhaseSpec): string {
  return spec.initialPhase === undefined ? 'drops' : 'initialPhase';
}

/** One function for each component that the spec gives. */
export function initialVelocity(spec: TwoPhaseSpec, physics: Physics): FieldFunction[] {
  const constants = formulaConstants(spec, physics);
  return spec.initialVelocity.map((formula, axis) =>
    atPath(`initialVelocity.${axis}`, () => compileFormula(formula, constants)),
  );
}
