import { z } from 'zod';
import { InputError } from './errors.ts';
import { modelNamed } from './models/registry.ts';
import { parseSpec } from './spec/parse.ts';
import { differences, splitPath, withValue } from './spec/paths.ts';
import { schemasAlong } from './spec/schema-walk.ts';
import type { Spec } from './spec/spec.ts';
import { metaOf } from './spec/values.ts';

export const MAX_STROKE_POINTS = 512;

export const setChangeSchema = z.strictObject({
  type: z.literal('set'),
  path: z.string().min(1).max(200),
  /** `null` removes an optional value or a list entry. */
  value: z.unknown().refine((value) => value !== undefined, 'a value is required'),
});

export const strokeSchema = z.strictObject({
  type: z.literal('stroke'),
  brush: z.string().max(64),
  /** A polyline in physical coordinates, with one number per axis of the grid. */
  points: z.array(z.array(z.number()).min(1).max(3)).min(1).max(MAX_STROKE_POINTS),
  radius: z.number().positive(),
});

export const changeSchema = z.discriminatedUnion('type', [setChangeSchema, strokeSchema]);

export type SetChange = z.infer<typeof setChangeSchema>;
export type Stroke = z.infer<typeof strokeSchema>;
export type Change = SetChange | Stroke;

/** A change in a run's log. `step` is the number of steps completed when it took effect. */
export type LoggedChange = Change & { seq: number; step: number | null };

/** The spec after a change, validated. Throws an `InputError` if the change is not allowed. */
export function applyChange(spec: Spec, change: Change): Spec {
  return change.type === 'set' ? applySet(spec, change) : applyStroke(spec, change);
}

/** The spec as it was, if the change is not allowed. */
export function applyIfValid(spec: Spec, change: Change): Spec {
  try {
    return applyChange(spec, change);
  } catch (error) {
    if (error instanceof InputError) return spec;
    throw error;
  }
}

/** `applyChange` for a change that it has accepted before, without the costly checks. */
export function reapplyChange(spec: Spec, change: Change): Spec {
  const model = modelNamed(spec.model);
  const changed =
    change.type === 'set'
      ? withValue(spec, change.path, change.value)
      : model.absorbStroke?.(spec, change);
  return changed ? model.schema.parse(changed) : spec;
}

/** True if the value at `path` cannot change in an existing run. */
export function isFixed(spec: Spec, path: string): boolean {
  const { schema } = modelNamed(spec.model);
  return schemasAlong(schema, spec, splitPath(path)).some((it) => metaOf(it).fixed);
}

function applySet(spec: Spec, { path, value }: SetChange): Spec {
  const refuse = (fixedPath: string) =>
    new InputError([{ path: fixedPath, message: 'cannot change during a run; start a new run' }]);
  if (isFixed(spec, path)) throw refuse(path);
  // Access checks and bundles find a run's files among the values of its edits.
  if (splitPath(path).at(-1) === 'sha256') {
    throw new InputError([{ path, message: 'a file is set whole, as {sha256, name}' }]);
  }
  const next = parseSpec(withValue(spec, path, value));
  const frozen = differences(spec, next).find((it) => isFixed(spec, it.path));
  if (frozen) throw refuse(frozen.path);
  return next;
}

function applyStroke(spec: Spec, stroke: Stroke): Spec {
  const model = modelNamed(spec.model);
  const brushes = model.describe(spec).brushes.map((brush) => brush.name);
  if (!brushes.includes(stroke.brush)) {
    const message = `unknown brush "${stroke.brush}"; this run has: ${brushes.join(', ') || 'none'}`;
    throw new InputError([{ path: 'brush', message }]);
  }
  const { cells, min, max } = spec.grid;
  const reach = Math.max(...max.map((high, axis) => high - min[axis]));
  const isNear = (value: number, axis: number) =>
    value >= min[axis] - reach && value <= max[axis] + reach;
  if (stroke.points.some((point) => point.length !== cells.length || !point.every(isNear))) {
    const message = `each point needs ${cells.length} coordinates, in or near the domain`;
    throw new InputError([{ path: 'points', message }]);
  }
  if (stroke.radius > reach) {
    throw new InputError([{ path: 'radius', message: `must be at most ${reach}` }]);
  }
  return model.absorbStroke ? parseSpec(model.absorbStroke(spec, stroke)) : spec;
}
