import type { GridSpec } from '../../domain/spec/grid.ts';
import { kindOf, typesOf, variantsOf, type FormNode } from './nodes.ts';

/** New geometry spans this part of the domain on each side of its centre. */
const REACH = 0.15;
const OFFSETS: Record<string, number> = { min: -REACH, from: -REACH, max: REACH, to: REACH };

const tidy = (value: number) => Number(value.toPrecision(3));

/** A plausible start for a value that is being added. Files are left for the user to choose. */
export function initialValue(node: FormNode, grid: GridSpec, key = ''): unknown {
  if (node.unguessable) return undefined;
  if ('const' in node) return node.const;
  if ('default' in node) return node.default;
  if (node.widget === 'vector') return initialVector(node, grid, key);
  switch (kindOf(node)) {
    case 'choice':
      return node.enum![0];
    case 'toggle':
      return false;
    case 'variants':
      return initialValue(variantsOf(node)[0], grid);
    case 'object':
      return Object.fromEntries(
        (node.required ?? []).map((it) => [it, initialValue(node.properties![it], grid, it)]),
      );
    case 'components':
    case 'list': {
      const entries =
        node.prefixItems ?? Array<FormNode>(node.minItems ?? 0).fill(node.items || {});
      return entries.map((it) => initialValue(it, grid));
    }
    case 'scalar':
      return typesOf(node).every((type) => type === 'string') ? '' : initialNumber(node, grid);
    default:
      return undefined;
  }
}

function initialVector(node: FormNode, { min, max }: GridSpec, key: string): number[] {
  const isPoint = node.unit === '{L}';
  const fraction = 0.5 + (OFFSETS[key] ?? 0);
  return min.map((low, axis) =>
    isPoint ? tidy(low + fraction * (max[axis] - low)) : Number(axis === 0),
  );
}

function initialNumber(node: FormNode, { min, max }: GridSpec): number {
  const low = node.exclusiveMinimum ?? node.minimum ?? -Infinity;
  const high = node.exclusiveMaximum ?? node.maximum ?? Infinity;
  const shortestSide = Math.min(...max.map((end, axis) => end - min[axis]));
  const wanted = node.unit === '{L}' ? [tidy(REACH * shortestSide), 1] : [1];
  return wanted.find((it) => it > low && it < high) ?? node.minimum ?? (low + high) / 2;
}
