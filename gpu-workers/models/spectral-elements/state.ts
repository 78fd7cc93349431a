import type { Stroke } from '../../../domain/edits.ts';
import type { Params, SpectralSpec } from '../../../domain/models/spectral-elements/schema.ts';
import { fieldGridOf } from '../../../domain/models/spectral-elements/sizes.ts';
import { resolveGrid, type Grid } from '../../../domain/spec/grid.ts';
import { formulaConstants } from '../../../domain/spec/params.ts';
import { shapeDistance, strokeDistance } from '../../../domain/spec/shapes.ts';
import { exactField } from './equations/manufactured.ts';
import { doubleWell, interfaceProfile } from './equations/materials.ts';
import { CONDITIONS, perField, type FieldName, type PerField } from './equations/system.ts';
import { addScaled } from './space/contraction.ts';
import type { GaussLattice, PlaneFunction } from './space/lattice.ts';

/** The solution between two strips, as planes. */
export interface State {
  values: PerField<Float64Array>;
  /** The mean rates of change over the last strip, for the next one's first guess. */
  rates: PerField<Float64Array>;
  /** No strip led here, so the rates are a poor guide. */
  isFresh: boolean;
}

/** `givenC` replaces the drops by values at the cell centres of the field grid. */
export function initialState(
  lattice: GaussLattice,
  spec: SpectralSpec,
  params: Params,
  givenC?: Float32Array,
): State {
  const zeros = () => perField(() => lattice.mesh.newPlane());
  if (params.manufactured) {
    const values = perField((name) => exactStart(lattice, name, params));
    return { values, rates: zeros(), isFresh: true };
  }
  const concentration = givenC
    ? interpolate(givenC, resolveGrid(fieldGridOf(spec.grid, params.order)))
    : dropsOf(spec, params);
  const C = lattice.project('slope', concentration);
  const values = { ...zeros(), C, omega: potentialOf(lattice, C, params) };
  return { values, rates: zeros(), isFresh: true };
}

/** Adds drop fluid under a stroke, or erases it. The velocity stays as it is. */
export function paintedState(
  lattice: GaussLattice,
  state: State,
  stroke: Stroke,
  params: Params,
): State {
  const distance = strokeDistance(stroke);
  const before = lattice.evaluate(state.values.C);
  const C = lattice.project('slope', (x, y, point) => {
    const paint = interfaceProfile(distance(x, y, 0, 0), params.epsilon);
    // Clamping leaves the under- and overshoots away from the stroke alone.
    const present = Math.min(Math.max(before[point], 0), 1);
    return stroke.brush === 'add' ? Math.max(paint - present, 0) : Math.min(1 - paint - present, 0);
  });
  addScaled(C, 1, state.values.C);
  const values = { ...state.values, C, omega: potentialOf(lattice, C, params) };
  return { ...state, values, isFresh: true };
}

function exactStart(lattice: GaussLattice, name: FieldName, { epsilon }: Params): Float64Array {
  const { wall } = CONDITIONS[name];
  const exact = exactField(name, 0, epsilon);
  const plane = wall === 'value' ? lattice.projectWalls(exact) : lattice.mesh.newPlane();
  const fromWalls = lattice.evaluate(plane);
  const inside = lattice.project(wall, (x, y, point) => exact(x, y) - fromWalls[point]);
  addScaled(plane, 1, inside);
  return plane;
}

function dropsOf(spec: SpectralSpec, params: Params): PlaneFunction {
  const constants = formulaConstants(spec, params);
  const distances = spec.drops.map((drop) => shapeDistance(drop, constants));
  return (x, y) => {
    const depth = distances.reduce((most, it) => Math.max(most, it(x, y, 0, 0)), -Infinity);
    return interfaceProfile(depth, params.epsilon);
  };
}

function potentialOf(lattice: GaussLattice, C: Float64Array, { epsilon }: Params): Float64Array {
  const [value, xx, yy] = [lattice.evaluate(C), lattice.evaluate(C, 2), lattice.evaluate(C, 0, 2)];
  return lattice.project(
    'slope',
    (_x, _y, i) => doubleWell.first(value[i]) - epsilon ** 2 * (xx[i] + yy[i]),
  );
}

/** Bilinear between cell centres, and constant beyond the outermost. */
function interpolate(values: Float32Array, { cells, min, spacing }: Grid): PlaneFunction {
  const locate = (position: number, axis: number) => {
    const along = (position - min[axis]) / spacing[axis] - 0.5;
    const cell = Math.min(Math.max(Math.floor(along), 0), cells[axis] - 2);
    return [cell, Math.min(Math.max(along - cell, 0), 1)];
  };
  return (x, y) => {
    const [[i, right], [j, up]] = [locate(x, 0), locate(y, 1)];
    const alongRow = (row: number) =>
      (1 - right) * values[row * cells[0] + i] + right * values[row * cells[0] + i + 1];
    return (1 - up) * alongRow(j) + up * alongRow(j + 1);
  };
}
