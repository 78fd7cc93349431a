import { compileFormula, type Constants } from '../../formula/compile.ts';
import type { Region } from './schema.ts';

type Angles = ArrayLike<number>[];
type Sampler = (i: number, j: number, k: number) => number;
type Nodal = (cx: number, sx: number, cy: number, sy: number, cz: number, sz: number) => number;

/** The nodal functions f, from each axis's cosine and sine, and their mean slope per radian. */
const SURFACES: Record<Exclude<Region['surface'], 'formula'>, { f: Nodal; slope: number }> = {
  P: { f: (cx, _sx, cy, _sy, cz) => cx + cy + cz, slope: 1.34 },
  D: { f: (cx, sx, cy, sy, cz, sz) => cx * cy * cz - sx * sy * sz, slope: 1.06 },
  gyroid: { f: (cx, sx, cy, sy, cz, sz) => sx * cy + sy * cz + sz * cx, slope: 1.53 },
  'I-WP': {
    f: (cx, _sx, cy, _sy, cz) =>
      2 * (cx * cy + cy * cz + cz * cx - cx * cx - cy * cy - cz * cz) + 3,
    slope: 4.34,
  },
};

const SAMPLES_PER_CELL = 2 ** 18;
/** The real root of x⁴ = x + 1, whose powers spread points evenly through a cube. */
const SPREAD = 1.2207440846057596;

/** A region's pattern: solid where `valuesAt` exceeds the level for its porosity. */
export interface Lattice {
  /** For a table of angles along each axis, the value at one entry from each. */
  valuesAt(angles: Angles): Sampler;
  levelFor(porosity: number): number;
  /** Turns a value's excess over the level into a rough distance, in units of the cell. */
  cellsPerValue: number;
}

export function latticeOf(region: Region, constants: Constants): Lattice {
  const valuesAt = (angles: Angles): Sampler => {
    const f = nodalSampler(region, constants, angles);
    return region.form === 'sheet' ? (i, j, k) => -Math.abs(f(i, j, k)) : f;
  };
  const angles = evenAngles(SAMPLES_PER_CELL);
  const sample = valuesAt(angles);
  const values = angles[0].map((_, point) => sample(point, point, point));
  const sorted = values.filter(Number.isFinite).sort();
  function levelFor(porosity: number): number {
    const rank = Math.min(Math.max(porosity, 0), 1) * (sorted.length - 1);
    const below = Math.min(Math.floor(rank), sorted.length - 2);
    return sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
  }
  const slope =
    region.surface === 'formula'
      ? meanSlope(valuesAt, angles, values, [levelFor(0.45), levelFor(0.55)])
      : SURFACES[region.surface].slope;
  return { valuesAt, levelFor, cellsPerValue: 1 / (2 * Math.PI * slope) };
}

function nodalSampler(
  { surface, formula }: Region,
  constants: Constants,
  [xs, ys, zs]: Angles,
): Sampler {
  if (surface === 'formula') {
    const f = compileFormula(formula, constants);
    return (i, j, k) => f(xs[i], ys[j], zs[k], 0);
  }
  const { f } = SURFACES[surface];
  const [cx, sx, cy, sy, cz, sz] = [xs, ys, zs].flatMap((angles) =>
    [Math.cos, Math.sin].map((wave) => new Float64Array(angles).map((angle) => wave(angle))),
  );
  return (i, j, k) => f(cx[i], sx[i], cy[j], sy[j], cz[k], sz[k]);
}

/**
 * Points in one cell, in fours: each with its inverse and their shifts by half a cell. One of
 * these negates P, D and the gyroid, so that a porosity of one half gives exactly the level 0.
 */
export function evenAngles(count: number): Float64Array[] {
  return [1, 2, 3].map((power) => {
    const step = SPREAD ** -power;
    return new Float64Array(count).map((_, point) => {
      const turns = ((point >> 2) + 0.5) * step;
      const image = (point & 1 ? -turns : turns) + (point & 2 ? 0.5 : 0);
      return 2 * Math.PI * (image - Math.floor(image));
    });
  });
}

/** The mean of |∇f| by area, over the layer in which the values lie in a range. */
function meanSlope(
  valuesAt: (angles: Angles) => Sampler,
  angles: Float64Array[],
  values: Float64Array,
  [low, high]: number[],
): number {
  const step = 1e-4;
  const shifted = angles.map((_, axis) =>
    valuesAt(
      angles.with(
        axis,
        angles[axis].map((it) => it + step),
      ),
    ),
  );
  let [area, integral] = [0, 0];
  values.forEach((value, point) => {
    if (!(value >= low && value <= high)) return;
    const rises = shifted.map((sample) => sample(point, point, point) - value);
    const slope = Math.hypot(...rises) / step || 0;
    // The steeper f is, the thinner the layer, and the more area each point stands for.
    area += slope;
    integral += slope ** 2;
  });
  return integral / area || 1;
}
