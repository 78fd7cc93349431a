import { randomBytes } from 'node:crypto';
import { and, asc, eq, gt, isNotNull, isNull, ne, or, sql, type SQL } from 'drizzle-orm';
import type { PgUpdateSetSource } from 'drizzle-orm/pg-core';
import type { Database } from '../connection.ts';
import { runs, type RunRow } from '../schema/runs.ts';

export type RunChanges = PgUpdateSetSource<typeof runs>;

export async function findRun(db: Database, id: string): Promise<RunRow | undefined> {
  return (await db.select().from(runs).where(eq(runs.id, id))).at(0);
}

/** Every write to a run, its log or its results happens under this lock. */
export async function lockRun(tx: Database, id: string): Promise<RunRow | undefined> {
  return (await tx.select().from(runs).where(eq(runs.id, id)).for('no key update')).at(0);
}

/** A run with no name gets a number that none of its session's has. */
export async function insertRun(
  db: Database,
  values: Omit<typeof runs.$inferInsert, 'id' | 'name'> & { name?: string },
): Promise<RunRow> {
  const siblings = await db
    .select({ name: runs.name })
    .from(runs)
    .where(eq(runs.sessionId, values.sessionId));
  const numbers = siblings.map(({ name }) => Number(name.match(/^Run (\d{1,9})$/)?.[1] ?? 0));
  const name =
    values.name ?? `Run ${numbers.reduce((a, b) => Math.max(a, b), siblings.length) + 1}`;
  const id = randomBytes(8).toString('hex');
  return (
    await db
      .insert(runs)
      .values({ ...values, id, name })
      .returning()
  )[0];
}

export async function updateRun(tx: Database, id: string, changes: RunChanges): Promise<RunRow> {
  const [row] = await tx
    .update(runs)
    .set({ ...changes, revision: sql`${runs.revision} + 1`, updatedAt: sql`now()` })
    .where(eq(runs.id, id))
    .returning();
  return row;
}

export async function runIdsWhere(db: Database, condition: SQL | undefined): Promise<string[]> {
  const rows = await db
    .select({ id: runs.id })
    .from(runs)
    .where(condition)
    .orderBy(asc(runs.queuedAt), asc(runs.id));
  return rows.map((row) => row.id);
}

const isQueued = and(eq(runs.status, 'queued'), eq(runs.intent, 'run'));

/** No worker holds it, though it is new, or has an edit to apply or a step to take. */
export const hasUnattendedWork = and(
  isNull(runs.workerId),
  ne(runs.status, 'failed'),
  or(
    gt(runs.seq, runs.appliedSeq),
    eq(runs.intent, 'step'),
    isNull(runs.sampledStep),
    isNotNull(runs.activity),
  ),
);

/** The runs that wait for a slot, first in line first. */
export function queuedRunIds(db: Database): Promise<string[]> {
  return runIdsWhere(db, isQueued);
}
