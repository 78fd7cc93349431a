import { formatNumber } from '../../domain/format-number.ts';
import type { Description } from '../../domain/models/definition.ts';
import { filesIn } from '../../domain/spec/values.ts';
import { optionLabel, typesOf, type FormNode } from './nodes.ts';

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
/** In "1,000" the comma may be a decimal or a thousands separator. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** What typed text means. Text that the schema cannot take is kept, to be refused by name. */
export function parseScalar(node: FormNode, typed: string): number | string | null {
  const text = typed.trim().replaceAll('−', '-');
  if (text === '') return null;
  const takesNumbers = typesOf(node).some((type) => type !== 'string');
  const isNumber = takesNumbers && NUMBER.test(text) && !AMBIGUOUS.test(text);
  const number = Number(text.replace(',', '.'));
  return isNumber && Number.isFinite(number) ? number : text;
}

/** Text that is not JSON is kept as it is, so that the refusal can quote it. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text || 'null');
  } catch {
    return text;
  }
}

export function scalarText(value: unknown): string {
  if (typeof value !== 'number') return String(value ?? '');
  return Number.isInteger(value) && Math.abs(value) < 1e12 ? String(value) : formatNumber(value, 8);
}

/** Any value, as it reads in a sentence. */
export function valueText(value: unknown, node: FormNode = {}): string {
  if (value == null) return 'none';
  if (node.enum) return optionLabel(node, value);
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (typeof value === 'number')
    return Number.isInteger(value) ? scalarText(value) : formatNumber(value, 6);
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return `(${value.map((it) => valueText(it)).join(', ')})`;
  if ('sha256' in value) return filesIn(value)[0]?.name ?? 'a file';
  const entries = Object.entries(value).map(([key, it]) => `${key} ${valueText(it)}`);
  return entries.join(', ') || 'none';
}

/** Fills in `{L}` and `{T}`. A unit that needs one that the problem lacks is left out. */
export function unitText(unit: string | undefined, { length, time }: Description['units']): string {
  if (!unit || (!length && unit.includes('{L}')) || (!time && unit.includes('{T}'))) return '';
  return unit.replaceAll('{L}', length).replaceAll('{T}', time);
}
