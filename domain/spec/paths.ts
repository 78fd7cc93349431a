import { InputError } from '../errors.ts';

const FORBIDDEN_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

export function splitPath(path: string): string[] {
  const keys = path.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (keys.some((key) => !/^[\w-]+$/.test(key) || FORBIDDEN_KEYS.has(key))) {
    throw new InputError(`"${path}" is not a path; write one such as params.dt or grid.cells.0`);
  }
  return keys;
}

export function valueAt(root: unknown, path: string): unknown {
  return splitPath(path).reduce(
    (parent, key) =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
        ? (parent as Record<string, unknown>)[key]
        : undefined,
    root,
  );
}

/** A copy of `root` with the value at `path` replaced. `null` removes the key or array entry. */
export function withValue<Root>(root: Root, path: string, value: unknown): Root {
  const refuse = (message: string) => new InputError([{ path, message }]);

  function replace(parent: unknown, [key, ...rest]: string[]): unknown {
    const child = (old: unknown) => (rest.length > 0 ? replace(old, rest) : value);
    const removes = rest.length === 0 && value == null;
    if (Array.isArray(parent)) {
      const index = Number(key);
      const appends = index === parent.length && rest.length === 0 && !removes;
      if (!/^\d+$/.test(key) || (index >= parent.length && !appends)) {
        throw refuse(`there is no entry ${key}: the list has ${parent.length}, counted from 0`);
      }
      return removes
        ? parent.toSpliced(index, 1)
        : parent.toSpliced(index, 1, child(parent[index]));
    }
    if (parent != null && typeof parent !== 'object') {
      throw refuse(`"${key}" cannot be set inside a plain value`);
    }
    const copy: Record<string, unknown> = { ...parent };
    if (removes) delete copy[key];
    else copy[key] = child(Object.hasOwn(copy, key) ? copy[key] : undefined);
    return copy;
  }

  return replace(root, splitPath(path)) as Root;
}

export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

/** The values in which two specs differ. A list of plain values counts as one value. */
export function differences(before: unknown, after: unknown, path = ''): Difference[] {
  if (!isBranch(before) || !isBranch(after)) {
    return JSON.stringify(before) === JSON.stringify(after) ? [] : [{ path, before, after }];
  }
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) =>
    differences(before[key], after[key], path ? `${path}.${key}` : key),
  );
}

function isBranch(value: unknown): value is Record<string, unknown> {
  if (Array.isArray(value)) return value.some((entry) => typeof entry === 'object');
  return typeof value === 'object' && value !== null;
}
