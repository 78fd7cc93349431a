import { z } from 'zod';
import { unwrap } from './params.ts';

type Schema = z.core.$ZodType;

/** The schemas along a path, outermost first. `value` picks the branch of a tagged union. */
export function schemasAlong(schema: Schema, value: unknown, keys: PropertyKey[]): Schema[] {
  const [key, ...rest] = keys;
  const child = key === undefined ? undefined : childSchema(branchFor(schema, value), String(key));
  if (!child) return [schema];
  return [schema, ...schemasAlong(child, (value as Record<PropertyKey, unknown>)?.[key], rest)];
}

/** The keys that an object at this schema may have. */
export function allowedKeys(schema: Schema, value: unknown): string[] {
  const branch = branchFor(schema, value);
  return branch instanceof z.ZodObject ? Object.keys(branch.shape) : [];
}

function branchFor(schema: Schema, value: unknown): Schema {
  const inner = unwrap(schema);
  if (!(inner instanceof z.ZodDiscriminatedUnion)) return inner;
  const { discriminator, options } = inner.def;
  const tag = (value as Record<string, unknown> | undefined)?.[discriminator];
  const matches = (option: Schema) =>
    option instanceof z.ZodObject && z.safeParse(option.shape[discriminator], tag).success;
  return options.find(matches) ?? inner;
}

function childSchema(schema: Schema, key: string): Schema | undefined {
  if (schema instanceof z.ZodObject) {
    return Object.hasOwn(schema.shape, key) ? schema.shape[key] : undefined;
  }
  if (schema instanceof z.ZodArray) return schema.element;
  if (schema instanceof z.ZodTuple) return schema.def.items[Number(key)];
  if (schema instanceof z.ZodRecord) return schema.valueType;
  return undefined;
}
