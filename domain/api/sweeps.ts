import { z } from 'zod';
import { RUN_STATUSES } from '../runs.ts';
import { doneSchema, endpoint } from './endpoint.ts';
import { MAX_SWEEP_VALUES } from './limits.ts';
import { actorSchema } from './roles.ts';
import { timeSchema } from './values.ts';

const sweepRowSchema = z.object({
  value: z.unknown(),
  runId: z.string(),
  status: z.enum(RUN_STATUSES),
  reason: z.string().nullable(),
  step: z.int(),
  time: z.number(),
  /** The latest sample; `null` stands for a value that is not finite. */
  diagnostics: z.record(z.string(), z.number().nullable()),
});

export const sweepSchema = z.object({
  id: z.string(),
  /** The run that was forked, and where. */
  runId: z.string(),
  step: z.int(),
  path: z.string(),
  author: actorSchema,
  createdAt: timeSchema,
  rows: z.array(sweepRowSchema),
});
export type Sweep = z.infer<typeof sweepSchema>;

export const sweepEndpoints = {
  createSweep: endpoint({
    method: 'post',
    path: '/api/runs/{runId}/sweeps',
    summary: 'Fork a run once per value of one parameter, and queue the forks',
    access: 'editor',
    limit: 'create',
    body: z.strictObject({
      path: z.string().min(1).max(200),
      values: z.array(z.unknown()).min(1).max(MAX_SWEEP_VALUES),
      /** Where to fork. */
      step: z.int().min(0).default(0),
      /** Where the forks pause. Without it they follow the stop rule. */
      untilStep: z.int().min(0).optional(),
    }),
    response: sweepSchema,
  }),
  listSweeps: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/sweeps',
    summary: "A session's sweeps with their results so far",
    access: 'viewer',
    response: z.object({ sweeps: z.array(sweepSchema) }),
  }),
  sweepCsv: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/sweeps/{sweepId}/results.csv',
    summary: "A sweep's results table",
    access: 'viewer',
    file: 'text/csv',
  }),
  deleteSweep: endpoint({
    method: 'delete',
    path: '/api/sessions/{sessionId}/sweeps/{sweepId}',
    summary: "Forget a sweep's table; its runs stay",
    access: 'editor',
    response: doneSchema,
  }),
};
