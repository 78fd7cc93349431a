import { InputError } from '../../../domain/errors.ts';
import {
  initialPhase,
  initialPhasePath,
  initialVelocity,
  VELOCITY_FIELDS,
} from '../../../domain/models/two-phase/initial-state.ts';
import type { Physics } from '../../../domain/models/two-phase/physics.ts';
import type { TwoPhaseSpec } from '../../../domain/models/two-phase/schema.ts';
import { sampleOnGrid, vec3, type Grid } from '../../../domain/spec/grid.ts';

/** c at step 0. */
export function initialCellPhase(
  spec: TwoPhaseSpec,
  physics: Physics,
  initialFields: Record<string, Float32Array>,
): Float32Array {
  if (initialFields.c) return initialFields.c;
  return requireFinite(
    sampleOnGrid(physics.grid, initialPhase(spec, physics)),
    initialPhasePath(spec),
  );
}

/** The velocity at step 0 on the cells' lower faces, component after component. */
export function initialFaceVelocity(
  spec: TwoPhaseSpec,
  physics: Physics,
  initialFields: Record<string, Float32Array>,
): Float32Array {
  const { grid } = physics;
  const formulas = initialVelocity(spec, physics);
  const velocity = new Float32Array(grid.dimensions * grid.cellCount);
  for (let axis = 0; axis < grid.dimensions; axis++) {
    const centred = initialFields[VELOCITY_FIELDS[axis]];
    if (!centred && !formulas[axis]) continue;
    const faces = { ...grid, min: vec3((it) => grid.min[it] - (it === axis ? grid.h / 2 : 0)) };
    const values = centred
      ? averagedToFaces(centred, grid, axis)
      : sampleOnGrid(faces, formulas[axis]);
    velocity.set(requireFinite(values, `initialVelocity.${axis}`), axis * grid.cellCount);
  }
  return velocity;
}

function requireFinite(values: Float32Array, path: string): Float32Array {
  if (values.every(Number.isFinite)) return values;
  throw new InputError([{ path, message: 'must give a finite value everywhere in the domain' }]);
}

// The first face wraps around. Where it is a wall instead, the boundary condition overrides it.
function averagedToFaces(centred: Float32Array, { cells }: Grid, axis: number): Float32Array {
  const stride = cells.slice(0, axis).reduce((product, count) => product * count, 1);
  return centred.map((value, index) => {
    const isFirst = Math.floor(index / stride) % cells[axis] === 0;
    return (value + centred[index + stride * (isFirst ? cells[axis] - 1 : -1)]) / 2;
  });
}
