import { and, asc, count, eq, inArray, lte, sum } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { snapshots, type SnapshotKind } from '../schema/runs.ts';

export type Snapshot = typeof snapshots.$inferSelect;

const of = (runId: string, kind: SnapshotKind) =>
  and(eq(snapshots.runId, runId), eq(snapshots.kind, kind));

/** Oldest first. */
export function listSnapshots(
  db: Database,
  runId: string,
  kind: SnapshotKind,
  upToStep = Number.MAX_SAFE_INTEGER,
): Promise<Snapshot[]> {
  return db
    .select()
    .from(snapshots)
    .where(and(of(runId, kind), lte(snapshots.step, upToStep)))
    .orderBy(asc(snapshots.step));
}

export async function saveSnapshot(db: Database, snapshot: Snapshot): Promise<void> {
  const target = [snapshots.runId, snapshots.kind, snapshots.step];
  await db.insert(snapshots).values(snapshot).onConflictDoUpdate({ target, set: snapshot });
}

export async function deleteSnapshots(
  db: Database,
  runId: string,
  kind: SnapshotKind,
  steps: number[],
): Promise<void> {
  await db.delete(snapshots).where(and(of(runId, kind), inArray(snapshots.step, steps)));
}

/** How many snapshots of each kind each run has, and their size. */
export function snapshotUsage(db: Database) {
  const { runId, kind } = snapshots;
  return db
    .select({ runId, kind, count: count(), bytes: sum(snapshots.bytes).mapWith(Number) })
    .from(snapshots)
    .groupBy(runId, kind);
}
