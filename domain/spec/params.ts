import { z } from 'zod';
import { InputError, type Problem } from '../errors.ts';
import { formatNumber } from '../format-number.ts';
import { compileTree, type Constants } from '../formula/compile.ts';
import { namesIn, parseFormula } from '../formula/parse.ts';
import { resolveGrid } from './grid.ts';
import type { Spec } from './spec.ts';
import { metaOf, type Range } from './values.ts';

/** `params` with each quantity evaluated. */
export type Resolved<Value> = string extends Value
  ? number
  : Value extends object
    ? { [Key in keyof Value]: Resolved<Value[Key]> }
    : Value;

/** The schema inside any default or optional wrapper. */
export function unwrap(schema: z.core.$ZodType): z.core.$ZodType {
  const { def } = schema._zod;
  return 'innerType' in def ? unwrap(def.innerType as z.core.$ZodType) : schema;
}

/** Runs `attempt`, and blames any bad input that it finds on `path`. */
export function atPath<Result>(path: string, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((it) => ({ ...it, path: it.path || path })));
  }
}

export function checkRange(path: string, value: number, range: Range = {}): Problem[] {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = range;
  if (value >= min && value <= max && value > above && value < below) return [];
  const bounds = [
    Number.isFinite(above) && `above ${formatNumber(above)}`,
    Number.isFinite(min) && `at least ${formatNumber(min)}`,
    Number.isFinite(max) && `at most ${formatNumber(max)}`,
    Number.isFinite(below) && `below ${formatNumber(below)}`,
  ].filter(Boolean);
  const allowed = bounds.join(' and ') || 'a finite number';
  return [{ path, message: `must be ${allowed}, but is ${formatNumber(value)}` }];
}

/** Evaluates a spec's quantities. Each may use `h` and any other scalar quantity by name. */
export function resolveParams<S extends Spec>(
  schema: z.ZodType<S>,
  spec: S,
): Resolved<S['params']> {
  const { shape } = unwrap((schema as unknown as z.ZodObject).shape.params) as z.ZodObject;
  const isQuantity = (it: z.core.$ZodType) => metaOf(it).widget === 'quantity';
  const scalars = Object.keys(shape).filter((name) => isQuantity(shape[name]));
  const known: Record<string, number> = { h: resolveGrid(spec.grid).h };

  function evaluate(path: string, source: unknown, of: z.core.$ZodType, chain: string[]): number {
    const formula = atPath(path, () => parseFormula(source as number | string, ['h', ...scalars]));
    for (const name of namesIn(formula)) scalar(name, chain);
    const value = compileTree(formula, known)(0, 0, 0, 0);
    const problems = checkRange(path, value, metaOf(of).range);
    if (problems.length > 0) throw new InputError(problems);
    return value;
  }

  function scalar(name: string, chain: string[]): number {
    const path = `params.${name}`;
    if (chain.includes(name)) {
      const message = `formulas refer to each other in a circle: ${[...chain, name].join(' → ')}`;
      throw new InputError([{ path, message }]);
    }
    return (known[name] ??= evaluate(path, spec.params[name], shape[name], [...chain, name]));
  }

  function resolve(path: string, value: unknown, of: z.core.$ZodType): unknown {
    if (isQuantity(of)) return evaluate(path, value, of, []);
    const inner = unwrap(of);
    if (!(inner instanceof z.ZodTuple) || !Array.isArray(value)) return value;
    return value.map((entry, index) => resolve(`${path}.${index}`, entry, inner.def.items[index]));
  }

  const entries = Object.entries(spec.params).map(([name, value]) => [
    name,
    scalars.includes(name) ? scalar(name, []) : resolve(`params.${name}`, value, shape[name]),
  ]);
  return Object.fromEntries(entries) as Resolved<S['params']>;
}

/** The names that a geometry formula may use besides position: `h` and the numeric parameters. */
export function formulaConstants(spec: Spec, params: object): Constants {
  const numeric = Object.entries(params).filter(([, value]) => typeof value === 'number');
  return { h: resolveGrid(spec.grid).h, ...Object.fromEntries(numeric) };
}
