import { statfs } from 'node:fs/promises';
import { activeRuns, bytesByKind } from '../../db/queries/usage.ts';
import { adminEndpoints as endpoints, type Overview } from '../../domain/api/admin.ts';
import { backupStream } from '../backup/backup.ts';
import { fleetOverview } from '../fleet/overview.ts';
import { download } from '../http/download.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';
import { VERSION } from '../version.ts';
import { renderMetrics } from './metrics.ts';

async function overview(services: Services): Promise<Overview> {
  const { db, config } = services;
  const { workers, disk } = await fleetOverview(services);
  const active = await activeRuns(db);
  const stored = await bytesByKind(db);
  const { blocks, bsize } = await statfs(config.dataDirectory);
  return {
    version: VERSION,
    mode: config.redisUrl ? 'cluster' : 'default',
    workers: workers.map(({ id, host, pid, adapter, slots, runs }) => ({
      id,
      name: `${host} (process ${pid})`,
      adapter: { name: adapter.name, software: adapter.software },
      maxBufferBytes: adapter.maxBufferBytes,
      slots,
      runIds: runs.filter((run) => run.running).map((run) => run.runId),
    })),
    running: active.filter(({ status }) => status === 'running'),
    queue: active.filter(({ status }) => status === 'queued'),
    disk: {
      freeBytes: disk.freeBytes,
      totalBytes: blocks * bsize,
      budgetBytes: disk.budgetBytes,
      used: [
        { title: 'Checkpoints', bytes: stored.checkpoints },
        { title: 'Frames', bytes: stored.frames },
        { title: 'Uploads', bytes: stored.uploads },
        { title: 'Database', bytes: stored.database },
      ],
    },
  };
}

export const adminRoutes = [
  route(endpoints.getOverview, ({ services }) => overview(services)),

  route(endpoints.metrics, ({ services }) => renderMetrics(services)),

  route(endpoints.downloadBackup, async ({ services, actor }) => {
    services.log.info({ by: actor.id }, 'a backup was taken');
    const stream = await backupStream(services);
    const name = `phasedeck-${new Date().toISOString().slice(0, 10)}.tar.gz`;
    return download(stream, endpoints.downloadBackup.file, name);
  }),
];
