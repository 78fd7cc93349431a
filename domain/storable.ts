import { InputError } from './errors.ts';

const MAX_JSON_DEPTH = 32;

/** PostgreSQL stores neither NUL nor half a surrogate pair, and deep nesting overflows stacks. */
export function requireStorable(value: unknown, depth = 0): void {
  if (typeof value === 'string' && /[\0\p{Surrogate}]/u.test(value)) {
    throw new InputError('text may not contain NUL characters or broken Unicode');
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_JSON_DEPTH) {
    throw new InputError(`JSON may be nested at most ${MAX_JSON_DEPTH} deep`);
  }
  for (const [key, entry] of Object.entries(value)) {
    requireStorable(key);
    requireStorable(entry, depth + 1);
  }
}
