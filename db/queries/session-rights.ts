import { eq, inArray } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { runs } from '../schema/runs.ts';
import { sessions } from '../schema/sessions.ts';

/** What decides the roles in a session, found by its id or by one of its runs. */
export async function findSessionRights(
  db: Database,
  target: { sessionId: string } | { runId: string },
) {
  const matches =
    'runId' in target
      ? inArray(
          sessions.id,
          db.select({ id: runs.sessionId }).from(runs).where(eq(runs.id, target.runId)),
        )
      : eq(sessions.id, target.sessionId);
  const { id, ownerId, teamAccess } = sessions;
  return (await db.select({ id, ownerId, teamAccess }).from(sessions).where(matches)).at(0);
}
