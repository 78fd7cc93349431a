import { resolveGrid, type Grid } from '../../spec/grid.ts';
import { resolveParams, type Resolved } from '../../spec/params.ts';
import { twoPhaseSchema, type TwoPhaseSpec } from './schema.ts';
import { wallsByAxis } from './walls.ts';

type Params = Resolved<TwoPhaseSpec['params']>;

/** A spec's parameters as numbers, after any dimensionless groups have had their say. */
export interface Physics extends Params {
  grid: Grid;
  referenceLength: number;
  referenceSpeed: number;
}

export function resolvePhysics(spec: TwoPhaseSpec): Physics {
  const params = resolveParams(twoPhaseSchema, spec);
  const { density, Re, Ca, Bo } = params;
  const length = params.referenceLength ?? naturalLength(spec);
  const speed = params.referenceSpeed ?? naturalSpeed(spec, params, length);
  const thickening = Re ? (density[1] * speed * length) / Re / params.viscosity[1] : 1;
  const [drop, ambient] = params.viscosity.map((it) => it * thickening);
  const sigma = Ca ? (ambient * speed) / Ca : params.sigma;
  const gravity = Bo ? (Bo * sigma) / (densityContrast(params) * length ** 2) : params.gravity;
  const flow = params.flow && spec.grid.cells.length > 1;
  return {
    ...params,
    grid: resolveGrid(spec.grid),
    flow,
    adaptive: flow && params.adaptive,
    viscosity: [drop, ambient],
    sigma,
    gravity,
    referenceLength: length,
    referenceSpeed: speed,
  };
}

export function densityContrast({ density }: Pick<Params, 'density'>): number {
  return Math.abs(density[0] - density[1]);
}

/** The larger of a property's two values over the smaller. */
export function ratioOf(pair: readonly number[]): number {
  return Math.max(...pair) / Math.min(...pair);
}

/** λ in the free energy λ (ψ/ε² + |∇c|²/2), which gives a flat interface the tension σ. */
export function mixingEnergy({ sigma, epsilon }: Pick<Params, 'sigma' | 'epsilon'>): number {
  return (3 * sigma * epsilon) / (2 * Math.SQRT2);
}

/** A formula or a file for c replaces the drops, which then need not fit the grid. */
export function dropsInUse({ drops, initialPhase, initialFields }: TwoPhaseSpec) {
  return initialPhase === undefined && !initialFields?.c ? drops : [];
}

/** The size of whatever moves: the first round drop, or else the domain. */
export function naturalLength(spec: TwoPhaseSpec): number {
  const { grid } = spec;
  const round = dropsInUse(spec).find((drop) => drop.shape === 'sphere');
  return round ? 2 * round.radius : Math.min(...grid.max.map((it, axis) => it - grid.min[axis]));
}

function naturalSpeed(spec: TwoPhaseSpec, { gravity, sigma, density }: Params, length: number) {
  const { min, max } = spec.grid;
  const shearRates = wallsByAxis(spec).map(
    ([lower, upper], axis) => Math.abs(upper.speed - lower.speed) / (max[axis] - min[axis]),
  );
  return (
    Math.max(...shearRates) * length ||
    Math.sqrt(Math.abs(gravity) * length) ||
    Math.sqrt(sigma / (Math.max(...density) * length)) ||
    1
  );
}
