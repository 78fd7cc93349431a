import { z } from 'zod';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import { endpoint } from './endpoint.ts';
import { text } from './values.ts';

const upload = {
  method: 'post',
  limit: 'create',
  query: z.object({ name: text(255) }),
  upload: { maxBytes: MAX_FILE_BYTES },
  response: z.object({
    /** What a spec holds to refer to the file. */
    file: z.object({ sha256: z.string(), name: z.string() }),
    bytes: z.int(),
    /** Such as a mesh being open. */
    warnings: z.array(z.string()),
  }),
} as const;

export const uploadEndpoints = {
  upload: endpoint({
    ...upload,
    path: '/api/uploads',
    summary: 'Upload a mesh, array or picture for a new session',
    access: 'member',
  }),
  uploadToSession: endpoint({
    ...upload,
    path: '/api/sessions/{sessionId}/uploads',
    summary: "Upload a mesh, array or picture for a session's runs",
    access: 'editor',
  }),
  downloadUpload: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/uploads/{sha256}',
    summary: 'A file that the session uses',
    access: 'viewer',
    file: 'application/octet-stream',
  }),
};
