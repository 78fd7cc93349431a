import { eq } from 'drizzle-orm';
import { runs } from '../../db/schema/runs.ts';
import { sessions } from '../../db/schema/sessions.ts';
import { HttpError } from '../http/errors.ts';
import type { Services } from '../services.ts';
import { announce } from '../sessions/session-parts.ts';
import { RUNS_PREFIX } from '../storage/snapshots.ts';

/** With `unlessLastOf`, it refuses to leave that session without a run. */
export async function deleteRun(
  services: Services,
  runId: string,
  { unlessLastOf: sessionId }: { unlessLastOf?: string } = {},
): Promise<void> {
  const [run] = await services.db.transaction(async (tx) => {
    if (sessionId) {
      // The lock makes two deletions count one after the other.
      await tx.select().from(sessions).where(eq(sessions.id, sessionId)).for('no key update');
      if ((await tx.$count(runs, eq(runs.sessionId, sessionId))) === 1) {
        throw new HttpError(409, "this is the session's only run; delete the session instead");
      }
    }
    return tx.delete(runs).where(eq(runs.id, runId)).returning();
  });
  if (!run) return;
  services.bus.publish('run-changed', { runId });
  announce(services, run.sessionId, 'runs');
  await services.blobs.remove(`${RUNS_PREFIX}/${runId}`);
}
