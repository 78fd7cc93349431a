import type { SetChange } from '../../domain/edits.ts';
import type { Edit } from '../../domain/runs.ts';
import { valueAt } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { sameValue } from '../form/nodes.ts';

export type SetEdit = Extract<Edit, { type: 'set' }>;

/** Whether a list entry has since been removed, so that `path` now names another value. */
function hasMoved({ path, seq }: SetEdit, log: Edit[]): boolean {
  return log.slice(seq).some((later) => {
    if (later.type !== 'set') return false;
    const [, list, index] = /^(.*)\.(\d+)$/.exec(later.path) ?? [];
    if (later.value !== null || !list || !path.startsWith(`${list}.`)) return false;
    return parseInt(path.slice(list.length + 1)) >= Number(index);
  });
}

/** The change that takes an edit back, unless there is nothing left to take back. */
export function revertOf(edit: SetEdit, spec: Spec, log: Edit[]): SetChange | undefined {
  const { path, value, previous } = edit;
  const [, listPath, index] = /^(.*)\.(\d+)$/.exec(path) ?? [];
  const list = listPath && valueAt(spec, listPath);
  if (value === null && Array.isArray(list)) {
    // Setting the index again would overwrite the entry that has moved up.
    if (list.some((entry) => sameValue(entry, previous))) return undefined;
    return { type: 'set', path: listPath, value: list.toSpliced(Number(index), 0, previous) };
  }
  if (hasMoved(edit, log) || sameValue(valueAt(spec, path), previous)) return undefined;
  return { type: 'set', path, value: previous ?? null };
}
