import { listSnapshots, snapshotUsage } from '../../db/queries/snapshots.ts';
import type { SnapshotKind } from '../../db/schema/runs.ts';
import type { Services } from '../services.ts';
import { removeSnapshots } from './snapshots.ts';

const MAX_PER_RUN: Record<SnapshotKind, number> = { checkpoint: 64, frame: 1000 };
/** Never thinned. A second checkpoint stands in if the newest is damaged. */
const NEWEST_KEPT = 2;
/** Each pass goes well below a limit, so that passes are rare. */
const SHARE_KEPT = 0.75;

/** The steps to drop so that `keep` remain, spread as evenly over the run as they can be. */
export function stepsToDrop(steps: number[], keep: number): number[] {
  const kept = [...steps];
  const dropped: number[] = [];
  while (kept.length > Math.max(keep, NEWEST_KEPT)) {
    // The first goes last of all: it has no gap before it.
    const gapWithout = (index: number) => kept[index + 1] - (kept[index - 1] ?? -Infinity);
    let best = 0;
    for (let index = 1; index < kept.length - NEWEST_KEPT; index++) {
      if (gapWithout(index) < gapWithout(best)) best = index;
    }
    dropped.push(...kept.splice(best, 1));
  }
  return dropped;
}

/** Keeps each run within its counts, and all within the disk budget, largest run first. */
export async function thinSnapshots(services: Pick<Services, 'db' | 'blobs' | 'config'>) {
  const groups = (await snapshotUsage(services.db)).map((group) => {
    const limit = MAX_PER_RUN[group.kind];
    return { ...group, keep: group.count > limit ? Math.floor(limit * SHARE_KEPT) : group.count };
  });
  const keptBytes = ({ bytes, keep, count }: (typeof groups)[number]) => (bytes * keep) / count;
  let excess = groups.reduce((sum, it) => sum + keptBytes(it), -services.config.diskBudget);
  while (excess > 0) {
    const [largest] = groups
      .filter((group) => group.keep > NEWEST_KEPT)
      .sort((a, b) => keptBytes(b) - keptBytes(a));
    if (!largest) break;
    excess -= keptBytes(largest);
    largest.keep = Math.max(NEWEST_KEPT, Math.floor(largest.keep * SHARE_KEPT));
    excess += keptBytes(largest);
  }
  for (const { runId, kind, keep } of groups.filter((group) => group.keep < group.count)) {
    const steps = (await listSnapshots(services.db, runId, kind)).map((it) => it.step);
    await removeSnapshots(services, runId, kind, stepsToDrop(steps, keep));
  }
}
