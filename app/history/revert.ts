import type { SetChange } from '../../domain/edits.ts';
import type { Edit } from '../../domain/runs.ts';
import { splitPath, valueAt } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { sameValue } from '../form/nodes.ts';

export type SetEdit = Extract<Edit, { type: 'set' }>;

/** The list entry that an edit removed, if it did. */
function removalBy(edit: Edit): { list: string[]; index: number } | undefined {
  if (edit.type !== 'set' || edit.value !== null) return undefined;
  const keys = splitPath(edit.path);
  const index = Number(keys.at(-1));
  return Number.isInteger(index) ? { list: keys.slice(0, -1), index } : undefined;
}

/** Whether a list entry has since been removed, so that `path` now names another value. */
function hasMoved({ path, seq }: SetEdit, log: Edit[]): boolean {
  const keys = splitPath(path);
  return log.slice(seq).some((later) => {
    const removal = removalBy(later);
    const isInList = removal?.list.every((key, depth) => key === keys[depth]);
    return removal && isInList && Number(keys[removal.list.length]) >= removal.index;
  });
}

/** The change that takes an edit back, unless there is nothing left to take back. */
export function revertOf(edit: SetEdit, spec: Spec, log: Edit[]): SetChange | undefined {
  const { path, previous } = edit;
  const removal = removalBy(edit);
  if (!removal) {
    if (hasMoved(edit, log) || sameValue(valueAt(spec, path), previous)) return undefined;
    return { type: 'set', path, value: previous ?? null };
  }
  // Setting the index again would overwrite the entry that has moved up.
  const listPath = removal.list.join('.');
  const list = valueAt(spec, listPath);
  if (!Array.isArray(list) || list.some((entry) => sameValue(entry, previous))) return undefined;
  return { type: 'set', path: listPath, value: list.toSpliced(removal.index, 0, previous) };
}
