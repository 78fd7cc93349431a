import { openAsBlob } from 'node:fs';
import { findUpload } from '../../db/queries/uploads.ts';
import { uploadEndpoints as endpoints } from '../../domain/api/uploads.ts';
import { download } from '../http/download.ts';
import { notFound } from '../http/errors.ts';
import { route, type Call } from '../http/route.ts';
import { offload } from '../offload/offload.ts';
import { removeUnusedUploads, storeUpload, uploadKey } from './uploads.ts';

async function receive(
  { services, actor, query, upload }: Omit<Call<typeof endpoints.upload>, 'grant'>,
  sessionId: string | null,
) {
  await removeUnusedUploads(services);
  const home = { sessionId, uploaderId: actor.id };
  const { file, bytes, accepted } = await storeUpload(services, home, query.name, upload, (path) =>
    offload('inspectUpload', query.name, { path, name: query.name }),
  );
  return { file, bytes, warnings: accepted?.warnings ?? [] };
}

export const uploadRoutes = [
  route(endpoints.upload, (call) => receive(call, null)),

  route(endpoints.uploadToSession, (call) => receive(call, call.grant.sessionId)),

  route(endpoints.downloadUpload, async ({ services: { db, blobs }, grant, params }) => {
    const home = { sessionId: grant.sessionId, uploaderId: grant.actor.id };
    const upload = await findUpload(db, home, params.sha256);
    if (!upload) throw notFound('file in this session');
    const { file: type } = endpoints.downloadUpload;
    return download(await openAsBlob(blobs.path(uploadKey(upload.sha256))), type, upload.name);
  }),
];
