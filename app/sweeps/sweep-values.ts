import {
  childSlot,
  childSlots,
  kindOf,
  optionLabel,
  type FormNode,
  type Slot,
} from '../form/nodes.ts';
import { parseJson, parseScalar, scalarText } from '../form/value-text.ts';

/** The entries of a longer list would swamp the choice. */
const MAX_ENTRIES = 8;

/** Every value of a spec that a sweep can vary. */
export function sweepableSlots(slot: Slot): Slot[] {
  const kind = kindOf(slot.node);
  if (['scalar', 'choice', 'toggle', 'components'].includes(kind)) return [slot];
  if (slot.value === undefined || kind === 'file') return [];
  const entries = Array.isArray(slot.value) ? slot.value.slice(0, MAX_ENTRIES) : undefined;
  const children = entries?.map((_, index) => childSlot(slot, String(index))) ?? childSlots(slot);
  return children.flatMap(sweepableSlots);
}

/** Splits at commas and semicolons, but not at those inside a formula's or a vector's brackets. */
function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number('(['.includes(letter)) - Number(')]'.includes(letter));
    if (depth === 0 && ',;'.includes(letter)) parts.push('');
    else parts[parts.length - 1] += letter;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

export function parseSweepValues(node: FormNode, text: string): unknown[] {
  return splitList(text).map((part) => {
    if (kindOf(node) === 'scalar') return parseScalar(node, part);
    return node.enum?.find((it) => optionLabel(node, it) === part) ?? parseJson(part);
  });
}

/** A list to start from: all options, or the value with its half and its double. */
export function exampleValues({ node, value }: Slot): string {
  if (node.enum) return node.enum.join(', ');
  if (node.type === 'boolean') return 'false, true';
  if (Array.isArray(value)) return JSON.stringify(value);
  if (typeof value === 'string') return `0.5*(${value}), ${value}, 2*(${value})`;
  if (typeof value !== 'number' || value === 0) return scalarText(value);
  const half = node.type === 'integer' ? Math.floor(value / 2) : value / 2;
  return [half, value, 2 * value].map(scalarText).join(', ');
}
