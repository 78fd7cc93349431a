import type { Database } from '../../db/connection.ts';
import { listEdits } from '../../db/edits.ts';
import { listSnapshots } from '../../db/queries/snapshots.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { LoggedChange } from '../../domain/edits.ts';
import { changeOf } from '../../domain/runs.ts';
import type { Order, RunSource } from '../../domain/worker-protocol.ts';
import { ignoresStop } from '../runs/state.ts';
import { snapshotKey } from '../storage/snapshots.ts';

export async function loggedChanges(db: Database, runId: string, afterSeq = 0) {
  return (await listEdits(db, runId, afterSeq)).map((edit): LoggedChange => {
    return { ...changeOf(edit), seq: edit.seq, step: edit.step };
  });
}

export async function sourceOf(
  db: Database,
  { id, initialSpec, step }: RunRow,
): Promise<RunSource> {
  const checkpoints = (await listSnapshots(db, id, 'checkpoint', step))
    .map((checkpoint) => ({ step: checkpoint.step, key: snapshotKey(checkpoint) }))
    .reverse();
  return { runId: id, initialSpec, edits: await loggedChanges(db, id), checkpoints };
}

export function orderFor(run: RunRow): Order {
  const { command, status, intent, untilStep } = run;
  if (status !== 'running') return { command, action: 'hold', ignoreStop: false };
  const action = intent === 'pause' ? 'halt' : 'go';
  return { command, action, untilStep: untilStep ?? undefined, ignoreStop: ignoresStop(run) };
}
