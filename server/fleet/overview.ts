import { snapshotUsage } from '../../db/queries/snapshots.ts';
import type { Services } from '../services.ts';

export async function fleetOverview({ db, blobs, fleet, config }: Services) {
  const usedBytes = (await snapshotUsage(db)).reduce((sum, { bytes }) => sum + bytes, 0);
  const disk = { usedBytes, budgetBytes: config.diskBudget, freeBytes: await blobs.freeBytes() };
  return { workers: fleet.everyWorker(), disk };
}
