import { z } from 'zod';
import type { Description } from '../../domain/models/definition.ts';
import { modelNamed } from '../../domain/models/registry.ts';
import { differences, splitPath } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { ValueMeta } from '../../domain/spec/values.ts';

/** The part of JSON Schema that a model's schema turns into. */
export interface FormNode extends Partial<ValueMeta> {
  type?: string | string[];
  const?: unknown;
  enum?: (string | number)[];
  default?: unknown;
  /** A guess could do harm, so a new entry waits for the user's value. */
  unguessable?: boolean;
  properties?: Record<string, FormNode>;
  additionalProperties?: FormNode | boolean;
  required?: string[];
  items?: FormNode | false;
  prefixItems?: FormNode[];
  minItems?: number;
  maxItems?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  oneOf?: FormNode[];
  anyOf?: FormNode[];
}

/** One value of a spec, with its schema. */
export interface Slot {
  node: FormNode;
  path: string;
  title: string;
  value: unknown;
  /** The spec may leave it out, and then it has no value at all. */
  optional: boolean;
}

export function kindOf(node: FormNode) {
  if (node.widget === 'hidden' || 'const' in node) return 'hidden';
  if (node.widget === 'file') return 'file';
  if (node.widget === 'vector' || node.prefixItems) return 'components';
  if (node.enum) return 'choice';
  if (node.type === 'boolean') return 'toggle';
  if (tagOf(node)) return 'variants';
  if (node.properties) return 'object';
  if (node.items) return isScalar(node.items) && hasSetLength(node) ? 'components' : 'list';
  return isScalar(node) ? 'scalar' : 'json';
}

const hasSetLength = (node: FormNode) => node.minItems && node.minItems === node.maxItems;

export function typesOf(node: FormNode): string[] {
  return node.anyOf?.flatMap(typesOf) ?? [node.type ?? 'unknown'].flat();
}

function isScalar(node: FormNode): boolean {
  return typesOf(node).every((type) => ['number', 'integer', 'string', 'null'].includes(type));
}

export const variantsOf = (node: FormNode) => node.oneOf ?? node.anyOf ?? [];

/** The key that tells the variants of a tagged union apart. */
function tagOf(node: FormNode): string | undefined {
  const variants = variantsOf(node);
  return Object.keys(variants[0]?.properties ?? {}).find((key) =>
    variants.every(({ properties }) => properties?.[key] && tagsIn(properties[key]).length > 0),
  );
}

const tagsIn = (node: FormNode) => ('const' in node ? [node.const] : (node.enum ?? []));

export function variantFor(node: FormNode, value: unknown): FormNode | undefined {
  const tag = tagOf(node);
  if (!tag) return undefined;
  return variantsOf(node).find((it) => tagsIn(it.properties![tag]).includes(entryOf(value, tag)));
}

export function variantTitle(union: FormNode, variant: FormNode): string {
  return variant.title ?? optionLabel(union, tagsIn(variant.properties![tagOf(union)!])[0]);
}

export function optionLabel({ labels, enum: options }: FormNode, option: unknown): string {
  const label = Array.isArray(labels)
    ? labels[options?.indexOf(option as string) ?? -1]
    : labels?.[String(option)];
  const text = String(option);
  // A short option is a symbol, such as mm.
  return label ?? (text.length > 2 ? titleFromKey(text) : text);
}

function titleFromKey(key: string): string {
  const words = key.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/(?<=\w)[-_]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

/** An absent value and `null` are the same to a spec. */
export function sameValue(a: unknown, b: unknown): boolean {
  return differences(a ?? null, b ?? null).length === 0;
}

function entryOf(value: unknown, key: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[key];
}

export function childSlot(parent: Slot, key: string): Slot {
  const owner = variantFor(parent.node, parent.value) ?? parent.node;
  const node = owner.properties?.[key] ?? owner.prefixItems?.[Number(key)] ?? (owner.items || {});
  const isEntry = /^\d+$/.test(key);
  const label = isEntry && Array.isArray(owner.labels) ? owner.labels[Number(key)] : undefined;
  const numbered = `${node.title ?? ''} ${Number(key) + 1}`.trim();
  const entryTitle = label ?? (owner.prefixItems ? node.title : undefined) ?? numbered;
  return {
    node,
    path: parent.path ? `${parent.path}.${key}` : key,
    title: isEntry ? entryTitle : (node.title ?? titleFromKey(key)),
    value: entryOf(parent.value, key) ?? node.default,
    optional: !isEntry && !owner.required?.includes(key) && !('default' in node),
  };
}

/** The values inside an object, or inside the chosen variant of a union. */
export function childSlots(parent: Slot): Slot[] {
  const { properties = {} } = variantFor(parent.node, parent.value) ?? parent.node;
  return Object.keys(properties)
    .map((key) => childSlot(parent, key))
    .filter(({ node }) => kindOf(node) !== 'hidden');
}

/** The slots along a path, outermost first. */
export function slotsAlong(root: Slot, path: string): Slot[] {
  let slot = root;
  return splitPath(path).map((key) => (slot = childSlot(slot, key)));
}

/** Such as "Ports › 2 › Width". */
export function titleAt(root: Slot, path: string): string {
  const named = slotsAlong(root, path).filter((it) => it.path !== 'params' || path === 'params');
  return named.map((it) => it.title).join(' › ');
}

const schemas = new Map<string, FormNode>();

/** A whole spec as a slot, with the shared keys narrowed to what its description allows. */
export function rootSlot(spec: Spec, { fields, diagnostics }: Description): Slot {
  const model = modelNamed(spec.model);
  if (!schemas.has(model.id)) {
    const options = { io: 'input', unrepresentable: 'any' } as const;
    schemas.set(model.id, z.toJSONSchema(model.schema, options) as FormNode);
  }
  const node = structuredClone(schemas.get(model.id)!);
  const { initialFields, stop } = node.properties!;

  const upload = initialFields.additionalProperties as FormNode;
  const settable = fields.filter((field) => field.initial);
  initialFields.properties = Object.fromEntries(
    settable.map(({ name, title }) => [name, { ...upload, title }]),
  );
  if (settable.length === 0) initialFields.widget = 'hidden';

  const { tolerance, when } = stop.properties!;
  if (!model.convergenceDiagnostic) tolerance.widget = 'hidden';
  const condition = (when.items as FormNode).properties!;
  condition.value.unguessable = true;
  Object.assign(condition.diagnostic, {
    enum: diagnostics.map((it) => it.name),
    labels: diagnostics.map((it) => it.title),
  });
  return { node, path: '', title: model.title, value: spec, optional: false };
}
