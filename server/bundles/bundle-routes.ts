import { bundleEndpoints as endpoints } from '../../domain/api/bundles.ts';
import { readBundle } from '../../domain/bundle/bundle.ts';
import { download } from '../http/download.ts';
import { route } from '../http/route.ts';
import { requireRun } from '../runs/state.ts';
import { requireSession } from '../sessions/session-views.ts';
import { exportBundle, importBundle } from './run-bundles.ts';

export const bundleRoutes = [
  route(endpoints.exportBundle, async ({ services, grant, params }) => {
    const { title } = await requireSession(services.db, grant.sessionId);
    const bytes = await exportBundle(services, await requireRun(services.db, params.runId), title);
    return download(bytes, endpoints.exportBundle.file, `${title}.bundle.zip`);
  }),

  route(endpoints.importBundle, async ({ services, actor, query, upload }) => {
    // By way of the disk, so that a body which passes its limit never reaches memory.
    const { blobs } = services;
    const staged = await blobs.stage(upload);
    const bundle = await readBundle(await blobs.read(staged).finally(() => blobs.remove(staged)));
    const created = await importBundle(services, bundle, query.title ?? bundle.title, actor);
    return { ...created, step: bundle.step };
  }),
];
