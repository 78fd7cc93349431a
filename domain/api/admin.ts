import { z } from 'zod';
import { apiTokenSchema, issuedTokenSchema, newTokenSchema } from './accounts.ts';
import { doneSchema, endpoint } from './endpoint.ts';

const placedRunSchema = z.object({
  runId: z.string(),
  runName: z.string(),
  sessionId: z.string(),
  sessionTitle: z.string(),
  status: z.string(),
  reason: z.string().nullable(),
  step: z.int(),
});

const workerSchema = z.object({
  id: z.string(),
  name: z.string(),
  adapter: z.object({ name: z.string(), software: z.boolean() }),
  /** The largest GPU buffer it can hold, in bytes. */
  maxBufferBytes: z.number(),
  slots: z.int(),
  runIds: z.array(z.string()),
});

export const overviewSchema = z.object({
  version: z.string(),
  mode: z.enum(['default', 'cluster']),
  workers: z.array(workerSchema),
  running: z.array(placedRunSchema),
  /** Next to start first. */
  queue: z.array(placedRunSchema),
  disk: z.object({
    /** Of the file system that holds the data directory. */
    freeBytes: z.number(),
    totalBytes: z.number(),
    /** Past this, frames and checkpoints are thinned out. */
    budgetBytes: z.number(),
    /** What Phasedeck stores, by kind. */
    used: z.array(z.object({ title: z.string(), bytes: z.number() })),
  }),
});
export type Overview = z.infer<typeof overviewSchema>;

export const adminEndpoints = {
  getOverview: endpoint({
    method: 'get',
    path: '/api/admin/overview',
    summary: 'Workers with their adapters, the queue, and disk use',
    access: 'admin',
    response: overviewSchema,
  }),
  listWorkerTokens: endpoint({
    method: 'get',
    path: '/api/admin/worker-tokens',
    summary: 'The tokens with which workers join',
    access: 'admin',
    response: z.object({ tokens: z.array(apiTokenSchema) }),
  }),
  createWorkerToken: endpoint({
    method: 'post',
    path: '/api/admin/worker-tokens',
    summary: 'Make a worker token, which is shown only this once',
    access: 'admin',
    limit: 'create',
    body: newTokenSchema,
    response: issuedTokenSchema,
  }),
  revokeWorkerToken: endpoint({
    method: 'delete',
    path: '/api/admin/worker-tokens/{tokenId}',
    summary: 'Revoke a worker token',
    access: 'admin',
    response: doneSchema,
  }),
  downloadBackup: endpoint({
    method: 'get',
    path: '/api/admin/backup.tar.gz',
    summary: 'A backup of the whole installation, for `phasedeck restore`',
    access: 'admin',
    file: 'application/gzip',
  }),
  metrics: endpoint({
    method: 'get',
    path: '/metrics',
    summary: "This web node's Prometheus metrics",
    access: 'admin',
    file: 'text/plain',
  }),
};
