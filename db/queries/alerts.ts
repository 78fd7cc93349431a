import { randomUUID } from 'node:crypto';
import { and, asc, eq, isNull } from 'drizzle-orm';
import type { Alert } from '../../domain/api/alerts.ts';
import type { Database } from '../connection.ts';
import { runs } from '../schema/runs.ts';
import { alerts } from '../schema/studies.ts';

type Row = typeof alerts.$inferSelect;

function toAlert({ id, runId, condition, author, fired }: Row): Alert {
  return { id, runId, ...condition, author, fired };
}

export async function listAlerts(db: Database, sessionId: string): Promise<Alert[]> {
  const rows = await db
    .select({ alert: alerts })
    .from(alerts)
    .innerJoin(runs, eq(runs.id, alerts.runId))
    .where(eq(runs.sessionId, sessionId))
    .orderBy(asc(alerts.createdAt));
  return rows.map(({ alert }) => toAlert(alert));
}

export async function waitingAlerts(db: Database, runId: string): Promise<Alert[]> {
  const waiting = and(eq(alerts.runId, runId), isNull(alerts.fired));
  return (await db.select().from(alerts).where(waiting)).map(toAlert);
}

export async function countAlerts(db: Database, runId: string): Promise<number> {
  return db.$count(alerts, eq(alerts.runId, runId));
}

export async function insertAlert(
  db: Database,
  values: Pick<Row, 'runId' | 'condition' | 'author'>,
): Promise<Alert> {
  const [row] = await db
    .insert(alerts)
    .values({ id: randomUUID(), ...values })
    .returning();
  return toAlert(row);
}

/** False if it had fired already. */
export async function markFired(db: Database, id: string, fired: Alert['fired']): Promise<boolean> {
  const waiting = and(eq(alerts.id, id), isNull(alerts.fired));
  return (await db.update(alerts).set({ fired }).where(waiting).returning()).length > 0;
}

export async function deleteAlert(db: Database, runId: string, id: string): Promise<boolean> {
  const named = and(eq(alerts.runId, runId), eq(alerts.id, id));
  return (await db.delete(alerts).where(named).returning()).length > 0;
}
