import { namesIn, parseFormula } from '../../../domain/formula/parse.ts';
import {
  scaffoldConstants,
  scaffoldParams,
  type ScaffoldSpec,
} from '../../../domain/models/scaffold/schema.ts';

/* Each key changes exactly when an edit calls for building that part again. */

export function outerShapeKey(spec: ScaffoldSpec): string {
  return keyOf(spec, spec.booleans.length > 0 && [spec.booleans, scaffoldParams(spec).epsilon]);
}

export function targetKey(spec: ScaffoldSpec): string {
  const { epsilon, blend, correctPorosity, dt, beta } = scaffoldParams(spec);
  const usesShape = correctPorosity || spec.regions.some(({ extent }) => extent.shape === 'band');
  return keyOf(spec, {
    regions: spec.regions.map(({ name, ...region }) => region),
    epsilon,
    blend,
    trialRuns: correctPorosity && [dt, beta],
    shape: usesShape && spec.booleans,
  });
}

const FORMULA_KEYS = ['porosity', 'formula', 'distance'];

/** JSON in which each formula stands with the values of the parameters that it names. */
function keyOf(spec: ScaffoldSpec, inputs: unknown): string {
  const constants = scaffoldConstants(spec);
  return JSON.stringify(inputs, (key, value) => {
    if (typeof value !== 'string' || !FORMULA_KEYS.includes(key)) return value;
    const names = namesIn(parseFormula(value, ['x', 'y', 'z', ...Object.keys(constants)]));
    return [value, ...names.map((name) => constants[name])];
  });
}
