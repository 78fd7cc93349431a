import { InputError } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { compileFormula, type FieldFunction } from '../../formula/compile.ts';
import { sampleOnGrid, type Grid } from '../../spec/grid.ts';
import { atPath, formulaConstants } from '../../spec/params.ts';
import { valueAt } from '../../spec/paths.ts';
import type { TopologyParams, TopologySpec } from './schema.ts';

const FORMULA_PATHS = [
  'initial.phi',
  'initial.noise',
  'initial.T',
  'heatSource',
  'force.x',
  'force.y',
  'force.z',
] as const;

const LARGEST_VALUE = 1e12;

/** One of the spec's formulas in position. It throws an `InputError` where it has no usable value. */
export function formulaAt(
  path: (typeof FORMULA_PATHS)[number],
  spec: TopologySpec,
  params: TopologyParams,
): FieldFunction {
  const source = valueAt(spec, path) as number | string;
  const formula = atPath(path, () => compileFormula(source, formulaConstants(spec, params)));
  return (x, y, z, t) => {
    const value = formula(x, y, z, t);
    if (Math.abs(value) <= LARGEST_VALUE) return value;
    const point = [x, y, z].slice(0, spec.grid.cells.length).map((it) => formatNumber(it));
    const message = `must be finite and at most ${formatNumber(LARGEST_VALUE)} in size, but is ${formatNumber(value)} at (${point.join(', ')})`;
    throw new InputError([{ path, message }]);
  };
}

export function checkFormulas(spec: TopologySpec, params: TopologyParams, grid: Grid): void {
  for (const path of FORMULA_PATHS) {
    const formula = formulaAt(path, spec, params);
    if (typeof valueAt(spec, path) === 'number') formula(0, 0, 0, 0);
    else sampleOnGrid(grid, formula);
  }
}
