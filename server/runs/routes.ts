import { listEdits } from '../../db/edits.ts';
import { updateRun } from '../../db/queries/runs.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { runEndpoints as endpoints } from '../../domain/api/runs.ts';
import { route } from '../http/route.ts';
import { controlRun } from './control.ts';
import { createRun, specFor } from './create.ts';
import { deleteRun } from './delete.ts';
import { submitEdit } from './edits.ts';
import { listEvents } from './events.ts';
import { forkRun } from './fork.ts';
import { setSoleControl } from './sole-control.ts';
import { announceRun, awaitRun, requireRun, runStates, withRun } from './state.ts';

/** How long a fork's answer waits for a worker to find the exact time at its step. */
const FORK_WAIT_MS = 5000;

export const runRoutes = [
  route(endpoints.createRun, async ({ services, grant: { sessionId, actor }, body }) => ({
    id: await createRun(services, { ...specFor(body), name: body.name, sessionId, actor }),
  })),

  route(endpoints.getRun, async ({ services: { db }, params }) => {
    const run = await requireRun(db, params.runId);
    const [state] = await runStates(db, [run]);
    return { ...state, spec: run.spec, initialSpec: run.initialSpec };
  }),

  route(endpoints.renameRun, async ({ services, params: { runId }, body }) =>
    announceRun(services, await withRun(services.db, runId, (tx) => updateRun(tx, runId, body))),
  ),

  route(endpoints.deleteRun, async ({ services, params, grant }) => {
    await deleteRun(services, params.runId, { unlessLastOf: grant.sessionId });
    return DONE;
  }),

  route(endpoints.controlRun, ({ services, params, body, actor }) =>
    controlRun(services, params.runId, body, actor),
  ),

  route(endpoints.createEdit, async ({ services, params, body: { id, ...change }, actor }) => ({
    seq: (await submitEdit(services, params.runId, change, actor, id)).seq,
  })),

  route(endpoints.listEdits, async ({ services, params }) => ({
    edits: await listEdits(services.db, params.runId),
  })),

  route(endpoints.listEvents, async ({ services, params }) => ({
    events: await listEvents(services.db, params.runId),
  })),

  route(endpoints.forkRun, async ({ services, params, body, actor }) => {
    const id = await forkRun(services, params.runId, body, actor);
    await awaitRun(services.db, id, FORK_WAIT_MS, ({ step, sampledStep, activity }) => {
      return step === 0 || step === sampledStep || activity === null;
    });
    return { id };
  }),

  route(endpoints.takeControl, ({ services, grant: { sessionId, actor }, body }) => {
    const until = new Date(Date.now() + body.minutes * 60_000).toISOString();
    return setSoleControl(services, sessionId, { holderId: actor.id, holder: actor.name, until });
  }),

  route(endpoints.releaseControl, ({ services, grant }) =>
    setSoleControl(services, grant.sessionId, null),
  ),
];
