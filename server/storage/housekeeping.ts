import { eq } from 'drizzle-orm';
import { lockRun, runIdsWhere } from '../../db/queries/runs.ts';
import { draftsMadeBy } from '../../db/queries/sessions.ts';
import { compactSamples } from '../../db/samples.ts';
import { runs } from '../../db/schema/runs.ts';
import type { Chores } from '../chores.ts';
import type { Services } from '../services.ts';
import { removeSession } from '../sessions/lifecycle.ts';
import { SCRATCH } from './blobs.ts';
import type { Storage } from './open.ts';
import { RUNS_PREFIX } from './snapshots.ts';
import { thinSnapshots } from './thinning.ts';

const MINUTE = 60_000;
const ABANDONED_AFTER = 6 * 60 * MINUTE;

export function scheduleHousekeeping(services: Services, storage: Storage, chores: Chores): void {
  chores.every(10_000, 'thin snapshots', () => thinSnapshots(services));
  chores.every(20_000, 'merge samples', () => compactRunningRuns(services));
  chores.every(5 * MINUTE, 'maintain the database', () => storage.maintain());
  chores.every(30 * MINUTE, 'remove leftovers', () => removeLeftovers(services, ABANDONED_AFTER));
}

async function compactRunningRuns({ db }: Services): Promise<void> {
  for (const runId of await runIdsWhere(db, eq(runs.status, 'running'))) {
    await db.transaction(async (tx) => (await lockRun(tx, runId)) && compactSamples(tx, runId));
  }
}

/** Removes what a crash left of a transfer, or of a session or run being made or deleted. */
export async function removeLeftovers(services: Services, idleMilliseconds: number) {
  const { db, blobs } = services;
  for (const id of await draftsMadeBy(db, new Date(Date.now() - idleMilliseconds)))
    await removeSession(services, id);
  for (const name of await blobs.idleNames(SCRATCH, idleMilliseconds)) {
    await blobs.remove(`${SCRATCH}/${name}`);
  }
  const folders = await blobs.idleNames(RUNS_PREFIX, Math.max(idleMilliseconds, ABANDONED_AFTER));
  const known = new Set(await runIdsWhere(db, undefined));
  // An empty database beside full folders is more likely a wrong DATABASE_URL.
  if (known.size === 0) return;
  for (const name of folders) if (!known.has(name)) await blobs.remove(`${RUNS_PREFIX}/${name}`);
}
