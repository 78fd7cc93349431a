import type { Database } from '../../db/connection.ts';
import { runsOf } from '../../db/queries/sessions.ts';
import { deleteSweep, listSweeps } from '../../db/queries/sweeps.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { sweepEndpoints as endpoints, type Sweep } from '../../domain/api/sweeps.ts';
import { download } from '../http/download.ts';
import { notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import { announce } from '../sessions/session-parts.ts';
import { resultsCsv, withResults } from './results.ts';
import { startSweep } from './start-sweep.ts';

async function sweepsOf(db: Database, sessionId: string): Promise<Sweep[]> {
  const runs = await runsOf(db, [sessionId]);
  return (await listSweeps(db, sessionId)).map((sweep) => withResults(sweep, runs));
}

export const sweepRoutes = [
  route(endpoints.createSweep, async ({ services, grant, params, body }) => {
    const sweep = await startSweep(services, grant, params.runId, body);
    announce(services, grant.sessionId, 'sweeps');
    return withResults(sweep, await runsOf(services.db, [grant.sessionId]));
  }),

  route(endpoints.listSweeps, async ({ services, grant }) => ({
    sweeps: await sweepsOf(services.db, grant.sessionId),
  })),

  route(endpoints.sweepCsv, async ({ services, grant, params }) => {
    const sweeps = await sweepsOf(services.db, grant.sessionId);
    const sweep = sweeps.find(({ id }) => id === params.sweepId);
    if (!sweep) throw notFound('sweep');
    return download(resultsCsv(sweep), 'text/csv; charset=utf-8', `sweep-${sweep.path}.csv`);
  }),

  route(endpoints.deleteSweep, async ({ services, grant, params }) => {
    if (!(await deleteSweep(services.db, grant.sessionId, params.sweepId))) throw notFound('sweep');
    announce(services, grant.sessionId, 'sweeps');
    return DONE;
  }),
];
