import { z } from 'zod';
import { endpoint } from './endpoint.ts';
import { MAX_BUNDLE_BYTES } from './limits.ts';
import { titleSchema } from './values.ts';

export const bundleEndpoints = {
  exportBundle: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/bundle.zip',
    summary: "A run's spec, edits, uploads and versions, for another installation to replay",
    access: 'viewer',
    file: 'application/zip',
  }),
  importBundle: endpoint({
    method: 'post',
    path: '/api/bundles',
    summary: 'Make a session from a bundle and replay it to the step at which it was exported',
    access: 'member',
    limit: 'create',
    query: z.object({ title: titleSchema.optional() }),
    upload: { maxBytes: MAX_BUNDLE_BYTES },
    response: z.object({ id: z.string(), runId: z.string(), step: z.int() }),
  }),
};
