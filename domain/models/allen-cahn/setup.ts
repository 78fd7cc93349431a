import {
  compileFormula,
  compileTree,
  VARIABLES,
  type FieldFunction,
} from '../../formula/compile.ts';
import { namesIn, parseFormula } from '../../formula/parse.ts';
import { separateTime } from '../../formula/separate.ts';
import { seededRandom } from '../../random.ts';
import { AXES, cellCentre, resolveGrid, sampleOnGrid } from '../../spec/grid.ts';
import { atPath, formulaConstants, resolveParams } from '../../spec/params.ts';
import { shapeDistance } from '../../spec/shapes.ts';
import { allenCahnSchema, type AllenCahnSpec } from './schema.ts';

export const COMPONENTS = ['u', 'v', 'w'] as const;

/** A velocity component, as pattern(x, y, z, t) × amplitude(t). */
export interface VelocityComponent {
  pattern: FieldFunction;
  amplitude: (time: number) => number;
  /** Time does not factor out, so the pattern must be evaluated anew in every step. */
  patternMoves: boolean;
  isSteady: boolean;
  /** Equal for equal patterns, so that an edit elsewhere does not sample them again. */
  patternKey: string;
}

export type AllenCahnSetup = ReturnType<typeof resolveSetup>;

/** A spec with its formulas evaluated or compiled. */
export function resolveSetup(spec: AllenCahnSpec) {
  const grid = resolveGrid(spec.grid);
  const params = resolveParams(allenCahnSchema, spec);
  const constants = formulaConstants(spec, params);
  const velocity = COMPONENTS.slice(0, grid.dimensions).map(
    (name): VelocityComponent | undefined => {
      const names = [...VARIABLES, ...Object.keys(constants)];
      const formula = atPath(`velocity.${name}`, () => parseFormula(spec.velocity[name], names));
      if (formula.kind === 'number' && formula.value === 0) return undefined;
      const { spatial, temporal } = separateTime(formula);
      const amplitude = compileTree(temporal, constants);
      return {
        pattern: compileTree(spatial, constants),
        amplitude: (time) => amplitude(0, 0, 0, time),
        patternMoves: namesIn(spatial).includes('t'),
        isSteady: !namesIn(formula).includes('t'),
        patternKey: JSON.stringify([spatial, namesIn(spatial).map((it) => constants[it])]),
      };
    },
  );
  return { grid, params, constants, velocity, periodic: AXES.map((axis) => spec.periodic[axis]) };
}

/** Droplets' equilibrium profiles add up, as in the paper; overlaps are cut off at 1. */
export function initialProfile(
  spec: AllenCahnSpec,
  { params, constants }: AllenCahnSetup,
): FieldFunction {
  const { phi, shapes } = spec.initial;
  if (phi !== undefined) return atPath('initial.phi', () => compileFormula(phi, constants));
  const distances = shapes.map((shape) => shapeDistance(shape, constants));
  const width = Math.SQRT2 * params.epsilon;
  return (x, y, z) => {
    let sum = -1;
    for (const distance of distances) sum += 1 + Math.tanh(distance(x, y, z, 0) / width);
    return Math.min(1, sum);
  };
}

export function initialPhi(spec: AllenCahnSpec, setup: AllenCahnSetup): Float32Array {
  const phi = sampleOnGrid(setup.grid, initialProfile(spec, setup));
  const { noise } = spec.initial;
  const random = seededRandom(spec.seed);
  return noise > 0 ? phi.map((value) => value + noise * (2 * random() - 1)) : phi;
}

/** The largest |u| + |v| + |w| on a lattice of cells that includes the outermost, over the run. */
export function largestSpeed({ grid, velocity }: AllenCahnSetup, duration = 1): number {
  const moving = velocity.filter((component) => component !== undefined);
  const instants = moving.every((component) => component.isSteady) ? 1 : 9;
  const [xs, ys, zs] = grid.cells.map((cells, axis) => {
    const count = Math.min(cells, grid.dimensions === 3 ? 17 : 49);
    const index = (at: number) => Math.round((at * (cells - 1)) / Math.max(1, count - 1));
    return Array.from({ length: count }, (_, at) => cellCentre(grid, axis, index(at)));
  });
  let largest = 0;
  for (let instant = 0; instant < instants && moving.length > 0; instant++) {
    const t = (instant * duration) / 8;
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const speeds = moving.map((it) => Math.abs(it.pattern(x, y, z, t) * it.amplitude(t)));
          largest = Math.max(
            largest,
            speeds.reduce((sum, speed) => sum + speed),
          );
        }
      }
    }
  }
  return largest;
}

/** Δt ≤ 1 / (s (2d/h² + 1/ε²) + max(|u| + |v| + |w|)/h) */
export function stabilityLimit({ grid, params }: AllenCahnSetup, speed: number): number {
  const mobility = params.mobility === 'none' ? 0 : params.mobilityScale;
  const stiffness = (2 * grid.dimensions) / grid.h ** 2 + 1 / params.epsilon ** 2;
  return 1 / (mobility * stiffness + speed / grid.h);
}
