import { listSessions, runsOf, updateSession } from '../../db/queries/sessions.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { sessionEndpoints as endpoints, SESSIONS_PER_PAGE } from '../../domain/api/sessions.ts';
import { InputError } from '../../domain/errors.ts';
import { modelNamed, presetNamed } from '../../domain/models/registry.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import { isAdmin } from '../access/principal.ts';
import { HttpError } from '../http/errors.ts';
import { route } from '../http/route.ts';
import { controlRun } from '../runs/control.ts';
import { createRun, specFor } from '../runs/create.ts';
import { fitToShape } from '../uploads/shape.ts';
import { openSession, removeSession } from './lifecycle.ts';
import { announce } from './session-parts.ts';
import { isActive, requireSession, summarise, viewSession } from './session-views.ts';

export const sessionRoutes = [
  route(endpoints.listSessions, async ({ services: { db }, principal, actor, query }) => {
    const memberId = isAdmin(principal) ? undefined : actor.id;
    const found = await listSessions(db, { ...query, memberId, limit: SESSIONS_PER_PAGE + 1 });
    return {
      sessions: await summarise(db, found.slice(0, SESSIONS_PER_PAGE), principal),
      more: found.length > SESSIONS_PER_PAGE,
    };
  }),

  route(endpoints.createSession, async ({ services, actor, body }) => {
    const { shape, set, teamAccess } = body;
    const chosen = specFor({ ...body, set: shape ? undefined : set });
    const { preset } = chosen;
    const spec = shape
      ? withOverrides(await fitToShape(services, chosen.spec, shape, actor), set)
      : chosen.spec;
    const title = body.title ?? (preset ? presetNamed(preset) : modelNamed(spec.model)).title;
    return openSession(services, { title, teamAccess, actor }, (sessionId) =>
      createRun(services, { sessionId, spec, preset, actor }),
    );
  }),

  route(endpoints.getSession, ({ services, principal, grant }) =>
    viewSession(services.db, grant.sessionId, principal),
  ),

  route(endpoints.updateSession, async ({ services, principal, grant, body }) => {
    const { sessionId, role, actor } = grant;
    const { title, teamAccess, archived } = body;
    if (role !== 'owner' && (teamAccess !== undefined || archived !== undefined)) {
      throw new HttpError(403, "only the session's owner may archive it or set the team's access");
    }
    if (archived) {
      const active = (await runsOf(services.db, [sessionId])).filter(isActive);
      for (const run of active) await controlRun(services, run.id, { action: 'pause' }, actor);
    }
    const archivedAt = archived === undefined ? undefined : archived ? new Date() : null;
    await updateSession(services.db, sessionId, { title, teamAccess, archivedAt });
    if (teamAccess) await services.access.changed();
    announce(services, sessionId, 'session');
    return viewSession(services.db, sessionId, principal);
  }),

  route(endpoints.duplicateSession, async ({ services, grant: { sessionId, actor }, body }) => {
    const { title, teamAccess } = await requireSession(services.db, sessionId);
    const runs = await runsOf(services.db, [sessionId]);
    const run = body.runId ? runs.find(({ id }) => id === body.runId) : runs.at(-1);
    if (!run) throw new InputError([{ path: 'runId', message: 'is not a run of this session' }]);
    const copy = { title: body.title ?? `${title} (copy)`, teamAccess, actor };
    return openSession(services, copy, (copyId) =>
      createRun(services, { sessionId: copyId, spec: run.spec, preset: run.preset, actor }),
    );
  }),

  route(endpoints.deleteSession, async ({ services, grant: { sessionId, actor } }) => {
    await removeSession(services, sessionId);
    await services.access.changed();
    services.log.info({ sessionId, by: actor.id }, 'a session was deleted');
    return DONE;
  }),
];
