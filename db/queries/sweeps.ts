import { randomUUID } from 'node:crypto';
import { and, asc, eq } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { sweeps } from '../schema/studies.ts';

export type SweepRow = typeof sweeps.$inferSelect;

export async function listSweeps(db: Database, sessionId: string): Promise<SweepRow[]> {
  return db
    .select()
    .from(sweeps)
    .where(eq(sweeps.sessionId, sessionId))
    .orderBy(asc(sweeps.createdAt));
}

export async function insertSweep(
  db: Database,
  values: Omit<SweepRow, 'id' | 'createdAt'>,
): Promise<SweepRow> {
  const [row] = await db
    .insert(sweeps)
    .values({ id: randomUUID(), ...values })
    .returning();
  return row;
}

export async function deleteSweep(db: Database, sessionId: string, id: string): Promise<boolean> {
  const named = and(eq(sweeps.sessionId, sessionId), eq(sweeps.id, id));
  return (await db.delete(sweeps).where(named).returning()).length > 0;
}
