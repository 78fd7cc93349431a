import { countAlerts, deleteAlert, insertAlert, listAlerts } from '../../db/queries/alerts.ts';
import { alertEndpoints as endpoints } from '../../domain/api/alerts.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { MAX_ALERTS_PER_RUN } from '../../domain/api/limits.ts';
import { InputError } from '../../domain/errors.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import { requireRun } from '../runs/state.ts';
import { announce } from '../sessions/session-parts.ts';

export const alertRoutes = [
  route(endpoints.listAlerts, async ({ services, grant }) => ({
    alerts: await listAlerts(services.db, grant.sessionId),
  })),

  route(endpoints.createAlert, async ({ services, grant, params: { runId }, body }) => {
    const { spec } = await requireRun(services.db, runId);
    const names = describeSpec(spec).diagnostics.map(({ name }) => name);
    if (!names.includes(body.diagnostic)) {
      throw new InputError([{ path: 'diagnostic', message: `must be one of ${names.join(', ')}` }]);
    }
    if ((await countAlerts(services.db, runId)) >= MAX_ALERTS_PER_RUN) {
      throw new InputError(`a run may have at most ${MAX_ALERTS_PER_RUN} alerts`);
    }
    const alert = await insertAlert(services.db, { runId, condition: body, author: grant.actor });
    announce(services, grant.sessionId, 'alerts');
    return alert;
  }),

  route(endpoints.deleteAlert, async ({ services, grant, params }) => {
    if (!(await deleteAlert(services.db, params.runId, params.alertId))) throw notFound('alert');
    announce(services, grant.sessionId, 'alerts');
    return DONE;
  }),
];
