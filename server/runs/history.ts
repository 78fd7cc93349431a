import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '../../db/connection.ts';
import { listEdits } from '../../db/edits.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { reapplyChange } from '../../domain/edits.ts';
import { changeOf } from '../../domain/runs.ts';

const EDITS_PER_TURN = 50;

/** The edits that shaped a run's state at `step`, and the spec after them. */
export async function historyAt(db: Database, run: RunRow, step: number) {
  const edits = (await listEdits(db, run.id)).filter((it) => it.step !== null && it.step < step);
  if (edits.length === run.seq) return { edits, spec: run.spec };
  let spec = run.initialSpec;
  for (const edit of edits) {
    spec = reapplyChange(spec, changeOf(edit));
    if (edit.seq % EDITS_PER_TURN === 0) await nextTurn();
  }
  return { edits, spec };
}
