import { asc, count, eq, inArray, sql, sum } from 'drizzle-orm';
import { rowsOf, type Database } from '../connection.ts';
import { runs, snapshots } from '../schema/runs.ts';
import { sessions } from '../schema/sessions.ts';
import { uploads } from '../schema/uploads.ts';

export async function countRunsByStatus(db: Database): Promise<Map<string, number>> {
  const rows = await db
    .select({ status: runs.status, total: count() })
    .from(runs)
    .groupBy(runs.status);
  return new Map(rows.map(({ status, total }) => [status, total]));
}

export async function totalStepsPerSecond(db: Database): Promise<number> {
  const [{ total }] = await db
    .select({ total: sum(runs.stepsPerSecond) })
    .from(runs)
    .where(eq(runs.status, 'running'));
  return Number(total);
}

/** Running and queued runs, in the order in which they were queued. */
export function activeRuns(db: Database) {
  return db
    .select({
      runId: runs.id,
      runName: runs.name,
      sessionId: sessions.id,
      sessionTitle: sessions.title,
      status: runs.status,
      reason: runs.reason,
      step: runs.step,
    })
    .from(runs)
    .innerJoin(sessions, eq(sessions.id, runs.sessionId))
    .where(inArray(runs.status, ['running', 'queued']))
    .orderBy(asc(runs.queuedAt));
}

type StoredBytes = Record<'checkpoints' | 'frames' | 'uploads' | 'database', number>;

export async function bytesByKind(db: Database): Promise<StoredBytes> {
  const ofKind = (kind: string) =>
    sql`(select coalesce(sum(bytes), 0)::float8 from ${snapshots} where kind = ${kind})`;
  const [row] = await rowsOf<StoredBytes>(
    db,
    sql`select ${ofKind('checkpoint')} as checkpoints, ${ofKind('frame')} as frames,
      (select coalesce(sum(bytes), 0)::float8
        from (select distinct sha256, bytes from ${uploads}) as files) as uploads,
      pg_database_size(current_database())::float8 as database`,
  );
  return row;
}
