import { eq } from 'drizzle-orm';
import { runs } from '../../db/schema/runs.ts';
import type { Services } from '../services.ts';
import { RUNS_PREFIX } from '../storage/snapshots.ts';

export async function deleteRun({ db, blobs, bus, rooms }: Services, runId: string): Promise<void> {
  const [run] = await db.delete(runs).where(eq(runs.id, runId)).returning();
  if (!run) return;
  bus.publish('run-changed', { runId });
  rooms.broadcast(run.sessionId, { type: 'changed', part: 'runs' });
  await blobs.remove(`${RUNS_PREFIX}/${runId}`);
}
