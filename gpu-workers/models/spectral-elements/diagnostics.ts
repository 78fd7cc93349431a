import type { Diagnostics } from '../../../domain/models/definition.ts';
import { capillarity, freeFall } from '../../../domain/models/spectral-elements/groups.ts';
import type { Params } from '../../../domain/models/spectral-elements/schema.ts';
import { exactField } from './equations/manufactured.ts';
import { doubleWell, mixture } from './equations/materials.ts';
import type { FieldName } from './equations/system.ts';
import type { GaussLattice } from './space/lattice.ts';
import type { State } from './state.ts';

/** The energies, in the units of the momentum equation, and the integral and range of C. */
export function measureIntegrals(
  lattice: GaussLattice,
  { values }: State,
  params: Params,
): Diagnostics {
  const [C, u, v] = [values.C, values.u, values.v].map((plane) => lattice.evaluate(plane));
  const [Cx, Cy] = [lattice.evaluate(values.C, 1, 0), lattice.evaluate(values.C, 0, 1)];
  const density = (i: number) => mixture(C[i], params.densityRatio);
  const gradientEnergy = (i: number) => (params.epsilon ** 2 * (Cx[i] ** 2 + Cy[i] ** 2)) / 2;
  const floor = lattice.mesh.y.min;

  const freeEnergy =
    capillarity(params) *
    lattice.integrate((_x, _y, i) => doubleWell.value(C[i]) + gradientEnergy(i));
  const kineticEnergy = lattice.integrate((_x, _y, i) => density(i) * (u[i] ** 2 + v[i] ** 2)) / 2;
  const potentialEnergy =
    freeFall(params) * lattice.integrate((_x, y, i) => density(i) * (y - floor));
  return {
    energy: freeEnergy + kineticEnergy + potentialEnergy,
    freeEnergy,
    kineticEnergy,
    mass: lattice.integrate((_x, _y, i) => C[i]),
    min: C.reduce((least, value) => Math.min(least, value)),
    max: C.reduce((most, value) => Math.max(most, value)),
  };
}

/** L² norms of the difference from the manufactured solution. Pressure has no level to compare. */
export function measureErrors(
  lattice: GaussLattice,
  { values }: State,
  time: number,
  { epsilon }: Params,
): Diagnostics {
  function error(name: FieldName): number {
    const [computed, exact] = [lattice.evaluate(values[name]), exactField(name, time, epsilon)];
    const difference = lattice.tabulate((x, y, i) => computed[i] - exact(x, y));
    const level = name === 'p' ? lattice.mean(difference) : 0;
    return Math.sqrt(lattice.integrate((_x, _y, i) => (difference[i] - level) ** 2));
  }
  return { errorC: error('C'), errorU: error('u'), errorP: error('p') };
}
