import { z } from 'zod';
import { doneSchema, endpoint } from './endpoint.ts';

const documentSchema = z.record(z.string(), z.unknown());

export const siteEndpoints = {
  health: endpoint({
    method: 'get',
    path: '/healthz',
    summary: '200 once the server has started',
    access: 'anyone',
    response: doneSchema,
  }),
  readiness: endpoint({
    method: 'get',
    path: '/readyz',
    summary: '200 while the database and Redis answer, and otherwise 503',
    access: 'anyone',
    response: doneSchema,
  }),
  openApi: endpoint({
    method: 'get',
    path: '/api/openapi.json',
    summary: 'This API as an OpenAPI 3.1 document',
    access: 'anyone',
    response: documentSchema,
  }),
  specSchema: endpoint({
    method: 'get',
    path: '/api/spec.schema.json',
    summary: 'The JSON Schema of a spec',
    access: 'anyone',
    response: documentSchema,
  }),
  listPresets: endpoint({
    method: 'get',
    path: '/api/presets',
    summary: 'The presets, with their specs',
    access: 'anyone',
    response: z.object({
      presets: z.array(
        z.object({
          name: z.string(),
          title: z.string(),
          description: z.string(),
          spec: documentSchema,
        }),
      ),
    }),
  }),
};
