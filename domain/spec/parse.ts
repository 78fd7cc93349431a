import type { z } from 'zod';
import { InputError, type Problem } from '../errors.ts';
import type { ModelDefinition } from '../models/definition.ts';
import { modelNamed } from '../models/registry.ts';
import { AXES, resolveGrid } from './grid.ts';
import { resolveParams } from './params.ts';
import { withValue } from './paths.ts';
import { allowedKeys, schemasAlong } from './schema-walk.ts';
import { SPEC_VERSION, type Spec } from './spec.ts';

/** 512³. An adapter's own limit is usually lower, and is checked where the run is placed. */
const MAX_CELLS = 2 ** 27;

/** Validates a spec and fills in its defaults, or throws an `InputError` that names each key. */
export function parseSpec(input: unknown): Spec {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    throw new InputError('a spec must be a JSON object');
  }
  const { version, model: name } = input as Record<string, unknown>;
  if (typeof version === 'number' && version > SPEC_VERSION) {
    const message = `the spec has format version ${version}, but this release reads up to ${SPEC_VERSION}; upgrade Phasedeck`;
    throw new InputError([{ path: 'version', message }]);
  }
  const model = modelNamed(name);
  const parsed = model.schema.safeParse(input, { reportInput: true });
  if (!parsed.success) {
    throw new InputError(parsed.error.issues.flatMap((it) => explain(it, model.schema, input)));
  }
  const spec = parsed.data;
  refuseIfAny(checkGrid(spec, model));
  resolveParams(model.schema, spec);
  refuseIfAny(model.check(spec));
  refuseIfAny(checkNames(spec, model));
  return spec;
}

/** Applies `--set`-style overrides together, so that only the result has to be valid. */
export function withOverrides(spec: unknown, overrides: Record<string, unknown> = {}): Spec {
  return parseSpec(
    Object.entries(overrides).reduce((next, [path, value]) => withValue(next, path, value), spec),
  );
}

function refuseIfAny(problems: Problem[]): void {
  if (problems.length > 0) throw new InputError(problems);
}

function explain(issue: z.core.$ZodIssue, schema: z.ZodType, input: unknown): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    const owner = schemasAlong(schema, input, issue.path).at(-1)!;
    const message = `unknown key; allowed keys are ${allowedKeys(owner, issue.input).join(', ')}`;
    return issue.keys.map((key) => ({ path: [...issue.path, key].join('.'), message }));
  }
  const path = issue.path.join('.');
  if (issue.input === undefined) return [{ path, message: 'is required' }];
  const expected = issue.message.replace(/^(Invalid input|Invalid option|Too small|Too big): /, '');
  const given = JSON.stringify(issue.input).slice(0, 60);
  return [{ path, message: `${expected.replace(/, received \w+$/, '')}, but got ${given}` }];
}

function checkGrid({ grid }: Spec, model: ModelDefinition): Problem[] {
  const dimensions = grid.cells.length;
  if (!model.dimensions.includes(dimensions)) {
    const message = `${model.id} takes ${model.dimensions.join(' or ')} axes, not ${dimensions}`;
    return [{ path: 'grid.cells', message }];
  }
  if (grid.min.length !== dimensions || grid.max.length !== dimensions) {
    const message = `has ${dimensions} axes, so grid.min and grid.max need ${dimensions} values each`;
    return [{ path: 'grid.cells', message }];
  }
  const empty = grid.min.findIndex((low, axis) => !(grid.max[axis] > low));
  if (empty >= 0) {
    return [{ path: 'grid.max', message: `must be above grid.min along ${AXES[empty]}` }];
  }
  const { cellCount } = resolveGrid(grid);
  if (cellCount > MAX_CELLS) {
    const message = `the grid is too large: it has ${cellCount} cells, and at most ${MAX_CELLS} are allowed`;
    return [{ path: 'grid.cells', message }];
  }
  return [];
}

function checkNames(spec: Spec, model: ModelDefinition): Problem[] {
  const { fields, diagnostics } = model.describe(spec);
  const unknown = (path: string, name: string, allowed: { name: string }[]): Problem[] => {
    if (allowed.some((it) => it.name === name)) return [];
    const names = allowed.map((it) => it.name).join(', ') || 'none';
    return [{ path, message: `"${name}" cannot be used here; allowed: ${names}` }];
  };
  const settable = fields.filter((field) => field.initial);
  const problems = [
    ...Object.keys(spec.initialFields ?? {}).flatMap((name) =>
      unknown(`initialFields.${name}`, name, settable),
    ),
    ...(spec.stop.when ?? []).flatMap(({ diagnostic }, index) =>
      unknown(`stop.when.${index}.diagnostic`, diagnostic, diagnostics),
    ),
  ];
  if (spec.stop.tolerance !== undefined && !model.convergenceDiagnostic) {
    const message = `${model.id} has no steady state to converge to; use steps, time or when`;
    problems.push({ path: 'stop.tolerance', message });
  }
  return problems;
}
