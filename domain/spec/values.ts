import { z } from 'zod';

/** What a form needs to know about a value. It travels in the value's JSON Schema. */
export interface ValueMeta {
  title: string;
  /** One line of help. */
  description?: string;
  /** TeX for the value's symbol in the equation. */
  symbol?: string;
  /** Plain text. `{L}` and `{T}` stand for the spec's length and time units. */
  unit?: string;
  /** Heading under which the form shows the value. */
  group?: string;
  /** The value, and all below it, cannot change once a run exists. */
  fixed?: boolean;
  /** Shown only when the form is expanded. */
  advanced?: boolean;
  slider?: { min: number; max: number; log?: boolean };
  /** Names for an array's entries or an enum's options. */
  labels?: Record<string, string> | string[];
  widget?: 'quantity' | 'formula' | 'file' | 'vector' | 'hidden';
  /** For a file: the extensions to offer. */
  accept?: string[];
  /** For a quantity: the range its value must lie in. */
  range?: Range;
}

export interface Range {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

export function described<Schema extends z.ZodType>(schema: Schema, meta: ValueMeta): Schema {
  return schema.meta({ ...meta });
}

export function metaOf(schema: z.core.$ZodType): Partial<ValueMeta> {
  return (z.globalRegistry.get(schema) ?? {}) as Partial<ValueMeta>;
}

const numberOrFormula = () =>
  z.union([z.number(), z.string()], { error: 'expected a number or a formula' });

/**
 * A number, or a formula in h and the other parameters. Inside `params`, `resolveParams`
 * evaluates it and enforces `range`.
 */
export function quantity(fallback: number | string, meta: ValueMeta) {
  return described(numberOrFormula().default(fallback), { ...meta, widget: 'quantity' });
}

/** A number, or a formula that may also depend on position. The model's `check` parses it. */
export function fieldFormula(fallback: number | string, meta: ValueMeta) {
  return described(numberOrFormula().default(fallback), { ...meta, widget: 'formula' });
}

export function choice<const Options extends readonly [string, ...string[]]>(
  options: Options,
  fallback: Options[number],
  meta: ValueMeta,
) {
  return described(z.enum(options).default(fallback as never), meta);
}

export function toggle(fallback: boolean, meta: ValueMeta) {
  return described(z.boolean().default(fallback), meta);
}

/** One number per axis of the grid. */
export function vector(meta: ValueMeta) {
  return described(z.array(z.number()).min(1).max(3), { ...meta, widget: 'vector' });
}

const fileRefSchema = z.strictObject({
  sha256: z.string().regex(/^[0-9a-f]{64}$/, 'expected the SHA-256 of an uploaded file'),
  name: z.string().min(1).max(255),
});

/** An upload, named by its content so that a spec fully defines its run. */
export type FileRef = z.infer<typeof fileRefSchema>;

export function file(accept: string[], meta: ValueMeta) {
  return described(fileRefSchema, { ...meta, widget: 'file', accept });
}

/** Every upload that a spec or an edit's value refers to. */
export function filesIn(value: unknown): FileRef[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('sha256' in value) {
    const parsed = fileRefSchema.safeParse(value);
    if (parsed.success) return [parsed.data];
  }
  return Object.values(value).flatMap(filesIn);
}
