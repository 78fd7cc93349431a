import { z } from 'zod';
import { doneSchema, endpoint } from './endpoint.ts';
import { actorSchema } from './roles.ts';

const condition = {
  diagnostic: z.string().max(64),
  is: z.enum(['above', 'below']),
  value: z.number(),
};

/** A threshold that notifies the session's open pages, where a stop rule would end the run. */
export const alertSchema = z.object({
  id: z.string(),
  runId: z.string(),
  ...condition,
  author: actorSchema,
  /** The first sample since the alert was set that met it. An alert fires once. */
  fired: z.object({ step: z.int(), value: z.number().nullable() }).nullable(),
});
export type Alert = z.infer<typeof alertSchema>;

export const alertEndpoints = {
  listAlerts: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/alerts',
    summary: "The alerts on a session's runs",
    access: 'viewer',
    response: z.object({ alerts: z.array(alertSchema) }),
  }),
  createAlert: endpoint({
    method: 'post',
    path: '/api/runs/{runId}/alerts',
    summary: 'Be told when a diagnostic passes a value',
    access: 'editor',
    body: z.strictObject(condition),
    response: alertSchema,
  }),
  deleteAlert: endpoint({
    method: 'delete',
    path: '/api/runs/{runId}/alerts/{alertId}',
    summary: 'Remove an alert',
    access: 'editor',
    response: doneSchema,
  }),
};
