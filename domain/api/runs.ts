import { z } from 'zod';
import { setChangeSchema, strokeSchema } from '../edits.ts';
import {
  editIdSchema,
  editSchema,
  runEventSchema,
  runStateSchema,
  soleControlSchema,
  stepSchema,
  storedSpecSchema,
} from '../runs.ts';
import { doneSchema, endpoint } from './endpoint.ts';
import { titleSchema } from './values.ts';

const MAX_SOLE_CONTROL_MINUTES = 24 * 60;

const overrides = z.record(z.string().max(200), z.unknown());

/** `spec` includes every stored edit; `initialSpec` is the one of step 0. */
const runSchema = runStateSchema.extend({
  spec: storedSpecSchema,
  initialSpec: storedSpecSchema,
});
export type Run = z.infer<typeof runSchema>;

/** Give a preset, a spec, or both. */
export const newRunSchema = z.strictObject({
  /** Beside a `spec`, it only names the published values to mark on the curves. */
  preset: z.string().max(100).optional(),
  spec: z.record(z.string(), z.unknown()).optional(),
  set: overrides.optional(),
  name: titleSchema.optional(),
});
export type NewRun = z.infer<typeof newRunSchema>;

const createdRunSchema = z.object({ id: z.string() });

export const controlSchema = z.strictObject({
  action: z.enum(['run', 'pause', 'step']),
  untilStep: stepSchema.optional(),
});
export type Control = z.infer<typeof controlSchema>;

const newEditSchema = z.discriminatedUnion('type', [
  setChangeSchema.extend({ id: editIdSchema.optional() }),
  strokeSchema.extend({ id: editIdSchema.optional() }),
]);

/** At step 0, `set` may change fixed values too. */
export const forkSchema = z.strictObject({
  step: stepSchema,
  set: overrides.optional(),
  name: titleSchema.optional(),
});
export type Fork = z.infer<typeof forkSchema>;

const soleControlAnswer = z.object({ soleControl: soleControlSchema.nullable() });

export const runEndpoints = {
  createRun: endpoint({
    method: 'post',
    path: '/api/sessions/{sessionId}/runs',
    summary: 'Add a run to a session, paused at step 0',
    access: 'editor',
    limit: 'create',
    body: newRunSchema,
    response: createdRunSchema,
  }),
  getRun: endpoint({
    method: 'get',
    path: '/api/runs/{runId}',
    summary: "A run's status, position and spec",
    access: 'viewer',
    response: runSchema,
  }),
  renameRun: endpoint({
    method: 'patch',
    path: '/api/runs/{runId}',
    summary: 'Rename a run',
    access: 'editor',
    body: z.strictObject({ name: titleSchema }),
    response: runStateSchema,
  }),
  deleteRun: endpoint({
    method: 'delete',
    path: '/api/runs/{runId}',
    summary: "Delete a run that is not its session's last; its forks stay whole",
    access: 'owner',
    response: doneSchema,
  }),
  controlRun: endpoint({
    method: 'post',
    path: '/api/runs/{runId}/control',
    summary:
      'Run, pause or take one step; untilStep overrides the stop rule and pauses exactly there',
    access: 'editor',
    body: controlSchema,
    response: runStateSchema,
  }),
  createEdit: endpoint({
    method: 'post',
    path: '/api/runs/{runId}/edits',
    summary: 'Set a value or paint a stroke; repeating an id is harmless',
    access: 'editor',
    limit: 'edits',
    body: newEditSchema,
    response: z.object({ seq: z.int() }),
  }),
  listEdits: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/edits',
    summary: 'Who changed what, from which value and at which step',
    access: 'viewer',
    response: z.object({ edits: z.array(editSchema) }),
  }),
  listEvents: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/events',
    summary: 'Starts, stops, alerts, moves and recoveries, oldest first',
    access: 'viewer',
    response: z.object({ events: z.array(runEventSchema) }),
  }),
  forkRun: endpoint({
    method: 'post',
    path: '/api/runs/{runId}/forks',
    summary: 'A new paused run that holds the state reached at a step',
    access: 'editor',
    limit: 'create',
    body: forkSchema,
    response: createdRunSchema,
  }),
  takeControl: endpoint({
    method: 'put',
    path: '/api/sessions/{sessionId}/sole-control',
    summary: "Be the only one who may edit or control the session's runs, for a while",
    access: 'owner',
    body: z.strictObject({
      minutes: z.number().positive().max(MAX_SOLE_CONTROL_MINUTES).default(30),
    }),
    response: soleControlAnswer,
  }),
  releaseControl: endpoint({
    method: 'delete',
    path: '/api/sessions/{sessionId}/sole-control',
    summary: 'End sole control',
    access: 'owner',
    response: soleControlAnswer,
  }),
};
