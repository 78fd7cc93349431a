import { bundleEndpoints as endpoints } from '../../domain/api/bundles.ts';
import { download } from '../http/download.ts';
import { route } from '../http/route.ts';
import { requireRun } from '../runs/state.ts';
import { requireSession } from '../sessions/session-views.ts';
import { exportBundle } from './export-bundle.ts';
import { importBundle } from './import-bundle.ts';

export const bundleRoutes = [
  route(endpoints.exportBundle, async ({ services, grant, params }) => {
    const { title } = await requireSession(services.db, grant.sessionId);
    const zip = await exportBundle(services, await requireRun(services.db, params.runId), title);
    return download(zip, endpoints.exportBundle.file, `${title}.bundle.zip`);
  }),

  route(endpoints.importBundle, ({ services, actor, query, upload }) =>
    importBundle(services, upload, { title: query.title, actor }),
  ),
];
