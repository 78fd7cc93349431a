import type { Database } from '../../db/connection.ts';
import { deleteSnapshots, listSnapshots, type Snapshot } from '../../db/queries/snapshots.ts';
import { SNAPSHOT_KINDS, snapshots, type SnapshotKind } from '../../db/schema/runs.ts';
import type { BlobStore } from './blobs.ts';

export const RUNS_PREFIX = 'runs';

interface Stores {
  db: Database;
  blobs: BlobStore;
}

export function snapshotKey({ runId, kind, step }: Pick<Snapshot, 'runId' | 'kind' | 'step'>) {
  return `${RUNS_PREFIX}/${runId}/${kind}s/${step}.${kind}`;
}

/** Rows go first, so that none ever names a missing file. */
export async function removeSnapshots(
  { db, blobs }: Stores,
  runId: string,
  kind: SnapshotKind,
  steps: number[],
): Promise<void> {
  await deleteSnapshots(db, runId, kind, steps);
  for (const step of steps) await blobs.remove(snapshotKey({ runId, kind, step }));
}

/** Gives a fork its own links to its parent's checkpoints and frames, up to `step`. */
export async function copySnapshots(
  { db, blobs }: Stores,
  fromId: string,
  toId: string,
  step: number,
): Promise<void> {
  for (const kind of SNAPSHOT_KINDS) {
    const originals = await listSnapshots(db, fromId, kind, step);
    const copies = originals.map((it) => ({ ...it, runId: toId }));
    const linked = await blobs.link(
      originals.map((it, index) => ({ from: snapshotKey(it), to: snapshotKey(copies[index]) })),
    );
    const rows = copies.filter((_, index) => linked[index]);
    if (rows.length > 0) await db.insert(snapshots).values(rows);
  }
}
