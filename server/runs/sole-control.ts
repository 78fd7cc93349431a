import { and, eq, lt, sql } from 'drizzle-orm';
import type { Database } from '../../db/connection.ts';
import { sessions } from '../../db/schema/sessions.ts';
import type { Author, SoleControl } from '../../domain/runs.ts';
import { HttpError } from '../http/errors.ts';
import type { Services } from '../services.ts';

export async function activeSoleControl(db: Database, sessionId: string) {
  const [session] = await db
    .select({ soleControl: sessions.soleControl })
    .from(sessions)
    .where(eq(sessions.id, sessionId));
  const held = session?.soleControl;
  return held && Date.parse(held.until) > Date.now() ? held : null;
}

export async function setSoleControl(
  { db, rooms }: Services,
  sessionId: string,
  soleControl: SoleControl | null,
) {
  await db.update(sessions).set({ soleControl }).where(eq(sessions.id, sessionId));
  rooms.broadcast(sessionId, { type: 'sole-control', soleControl });
  return { soleControl };
}

/** Refuses if someone else has sole control. Otherwise notes that the session is in use. */
export async function takeTurn(db: Database, sessionId: string, author: Author): Promise<void> {
  const held = await activeSoleControl(db, sessionId);
  if (held && held.holderId !== author.id) {
    const minutes = Math.ceil((Date.parse(held.until) - Date.now()) / 60_000);
    throw new HttpError(409, `${held.holder} has sole control, for up to ${minutes} more min`);
  }
  // Spares a dragged slider a synced write per edit.
  const isStale = lt(sessions.updatedAt, sql`now() - interval '1 second'`);
  await db
    .update(sessions)
    .set({ updatedAt: sql`now()` })
    .where(and(eq(sessions.id, sessionId), isStale));
}
