import { desc, eq } from 'drizzle-orm';
import type { Database } from '../../db/connection.ts';
import { runEvents, type RunRow } from '../../db/schema/runs.ts';
import type { RunEvent } from '../../domain/runs.ts';
import type { Services } from '../services.ts';

const MAX_LISTED = 1000;

export type NewEvent = Pick<RunEvent, 'kind' | 'step' | 'message'> & { author?: string };

function eventOf(row: typeof runEvents.$inferSelect): RunEvent {
  return { ...row, createdAt: row.createdAt.toISOString() };
}

export async function insertEvent(db: Database, runId: string, event: NewEvent): Promise<RunEvent> {
  const rows = await db
    .insert(runEvents)
    .values({ runId, ...event })
    .returning();
  return eventOf(rows[0]);
}

export function announceEvents({ rooms }: Services, sessionId: string, events: RunEvent[]): void {
  for (const event of events) rooms.broadcast(sessionId, { type: 'event', event });
}

/** Adds to the run's history, and tells everyone in its session. */
export async function recordEvent(services: Services, run: RunRow, event: NewEvent): Promise<void> {
  announceEvents(services, run.sessionId, [await insertEvent(services.db, run.id, event)]);
}

/** The newest events, oldest first. */
export async function listEvents(db: Database, runId: string): Promise<RunEvent[]> {
  const rows = await db
    .select()
    .from(runEvents)
    .where(eq(runEvents.runId, runId))
    .orderBy(desc(runEvents.id))
    .limit(MAX_LISTED);
  return rows.map(eventOf).reverse();
}
