import { openAsBlob } from 'node:fs';
import { findUpload } from '../../db/queries/uploads.ts';
import { uploadEndpoints as endpoints } from '../../domain/api/uploads.ts';
import { InputError } from '../../domain/errors.ts';
import { inFile, wrongKind } from '../../domain/formats/bytes.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { isNpy, readNpy } from '../../domain/formats/npy.ts';
import { isPng, readPng } from '../../domain/formats/png.ts';
import { download } from '../http/download.ts';
import { notFound } from '../http/errors.ts';
import { route, type Call } from '../http/route.ts';
import { spool } from './spool.ts';
import { removeUnusedUploads, storeUpload, uploadKey } from './uploads.ts';

/** Reads a file as a run would, so that a bad one is refused now. Returns any warnings. */
function inspect(bytes: Uint8Array, name: string): string[] {
  if (bytes.length === 0) throw new InputError(`${name} is empty`);
  if (!isNpy(bytes) && !isPng(bytes) && !/\.(npy|png)$/i.test(name)) {
    return readMeshFile(bytes, name).warnings;
  }
  inFile(name, () => {
    if (isNpy(bytes)) return readNpy(bytes);
    if (isPng(bytes)) return readPng(bytes);
    throw wrongKind(bytes, 'an NPY array or a PNG picture');
  });
  return [];
}

async function receive(
  { services, actor, query, upload }: Omit<Call<typeof endpoints.upload>, 'grant'>,
  sessionId: string | null,
) {
  const bytes = await spool(services.blobs, upload);
  const warnings = inspect(bytes, query.name);
  await removeUnusedUploads(services);
  const file = await storeUpload(services, { sessionId, uploaderId: actor.id }, query.name, bytes);
  return { file, bytes: bytes.length, warnings };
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
