import { z } from 'zod';
import type { GridSpec } from './grid.ts';
import { described, file, vector, type FileRef } from './values.ts';

export const SPEC_VERSION = 1;
const MAX_CELLS_PER_AXIS = 8192;

const gridSchema = z.strictObject({
  cells: described(z.array(z.int().min(1).max(MAX_CELLS_PER_AXIS)).min(1).max(3), {
    title: 'Cells',
    widget: 'vector',
  }),
  min: vector({ title: 'From', unit: '{L}' }),
  max: vector({ title: 'To', unit: '{L}' }),
});

const conditionSchema = z.strictObject({
  diagnostic: described(z.string().max(64), { title: 'Diagnostic' }),
  is: described(z.enum(['above', 'below']), { title: 'Is' }),
  value: described(z.number(), { title: 'Value' }),
});

/** A threshold on a diagnostic, for stop rules and alerts. */
export type Condition = z.infer<typeof conditionSchema>;

export function holds(condition: Condition, diagnostics: Record<string, number>): boolean {
  const actual = diagnostics[condition.diagnostic];
  return condition.is === 'above' ? actual > condition.value : actual < condition.value;
}

const stopSchema = z.strictObject({
  steps: described(z.int().min(0).optional(), { title: 'After steps' }),
  time: described(z.number().min(0).optional(), { title: 'At time', unit: '{T}' }),
  tolerance: described(z.number().positive().optional(), {
    title: 'Tolerance',
    description: 'Stop once a step changes the solution by less than this.',
  }),
  when: described(z.array(conditionSchema).max(16).optional(), {
    title: 'Conditions',
    description: 'Stop at the first sample that meets one of these.',
  }),
});

export type StopRule = z.infer<typeof stopSchema>;

/** The part of a spec that every model shares. */
export interface Spec {
  version: typeof SPEC_VERSION;
  model: string;
  grid: GridSpec;
  params: Record<string, unknown>;
  seed: number;
  stop: StopRule;
  sampleEvery?: number;
  initialFields?: Record<string, FileRef>;
}

/** A model's schema: the shared keys, its `params`, and its geometry as further top-level keys. */
export function specSchema<
  const Id extends string,
  Params extends z.ZodRawShape,
  Geometry extends z.ZodRawShape,
>(id: Id, params: Params, geometry: Geometry) {
  const paramsSchema = z.strictObject(params);
  return z.strictObject({
    version: described(z.literal(SPEC_VERSION).default(SPEC_VERSION), {
      title: 'Format version',
      fixed: true,
      widget: 'hidden',
    }),
    model: described(z.literal(id), { title: 'Model', fixed: true, widget: 'hidden' }),
    grid: described(gridSchema, { title: 'Grid', fixed: true }),
    params: described(paramsSchema.prefault({} as z.input<typeof paramsSchema>), {
      title: 'Parameters',
    }),
    ...geometry,
    initialFields: described(
      z.record(z.string(), file(['.npy', '.png'], { title: 'File' })).optional(),
      {
        title: 'Initial fields',
        description: 'Start a field from an NPY array or a PNG picture.',
        fixed: true,
        advanced: true,
      },
    ),
    seed: described(z.int().min(0).max(0xffffffff).default(1), {
      title: 'Random seed',
      fixed: true,
      advanced: true,
    }),
    stop: described(stopSchema.default({}), { title: 'Stop' }),
    sampleEvery: described(z.int().min(1).optional(), {
      title: 'Steps between samples',
      description: 'Left empty, it follows from the length of the run.',
      advanced: true,
    }),
  });
}
