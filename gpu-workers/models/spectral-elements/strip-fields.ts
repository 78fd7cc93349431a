import { Matrix, solve } from 'ml-matrix';
import type { Params } from '../../../domain/models/spectral-elements/schema.ts';
import { exactField } from './equations/manufactured.ts';
import { CONDITIONS, perField } from './equations/system.ts';
import type { Strip } from './linear/normal-equations.ts';
import { addScaled, partsOf } from './space/contraction.ts';
import type { GaussLattice } from './space/lattice.ts';
import { lobattoRule } from './space/quadrature.ts';
import { lineCoefficients, shapesAt } from './space/shapes.ts';
import type { StripSpace } from './space/strip-space.ts';
import type { State } from './state.ts';

/** The first guess: C, u and v go on at their last rates, and ω and p stay as they are. */
export function guessStrip(
  space: StripSpace,
  lattice: GaussLattice,
  state: State,
  start: number,
  params: Params,
): Strip {
  const { t, fieldSize } = space;
  const [constant, ramp] = [lineCoefficients(t.order, 1, 1), lineCoefficients(t.order, 0, 1)];
  const fields = perField((name) => {
    const field = new Float64Array(fieldSize);
    partsOf(field, t.dofs).forEach((plane, shape) => {
      addScaled(plane, constant[shape], state.values[name]);
      if (CONDITIONS[name].evolves) addScaled(plane, ramp[shape] * params.dt, state.rates[name]);
    });
    return field;
  });
  const strip = { start, params, fields };
  if (params.manufactured) imposeExactWalls(space, lattice, strip);
  return strip;
}

export function stateAtEnd({ t, mesh }: StripSpace, { fields, params }: Strip): State {
  const combine = (field: Float64Array, weights: number[]) => {
    const sum = mesh.newPlane();
    partsOf(field, t.dofs).forEach((plane, shape) => addScaled(sum, weights[shape], plane));
    return sum;
  };
  const [atStart, atEnd] = [shapesAt(t.order, -1), shapesAt(t.order, 1)];
  const slope = atEnd.map((value, shape) => (value - atStart[shape]) / params.dt);
  return {
    values: perField((name) => combine(fields[name], atEnd)),
    rates: perField((name) => combine(fields[name], slope)),
    isFresh: false,
  };
}

/** Sets the walls' velocity to the exact one, interpolated in time at Lobatto points. */
function imposeExactWalls(
  { t, mesh }: StripSpace,
  lattice: GaussLattice,
  { start, params, fields }: Strip,
): void {
  const { points } = lobattoRule(t.dofs);
  const shapes = new Matrix(points.map((xi) => shapesAt(t.order, xi)));
  const walls = [...Array(mesh.planeSize).keys()].filter((dof) => mesh.isFixed(dof, 'value'));
  for (const name of ['u', 'v'] as const) {
    const values = points.map((xi) => {
      const time = start + params.dt * t.position(0, xi);
      const plane = lattice.projectWalls(exactField(name, time, params.epsilon));
      return walls.map((dof) => plane[dof]);
    });
    const coefficients = solve(shapes, new Matrix(values));
    for (let shape = 1; shape < t.dofs; shape++) {
      walls.forEach((dof, column) => {
        fields[name][shape * mesh.planeSize + dof] = coefficients.get(shape, column);
      });
    }
  }
}
