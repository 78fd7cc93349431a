import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { WORKER_FILES_PATH } from '../../domain/worker-protocol.ts';
import { HttpError, notFound } from '../http/errors.ts';
import type { Services } from '../services.ts';
import { SCRATCH } from '../storage/blobs.ts';
import { diskFull, requireDiskSpace } from '../storage/disk-space.ts';
import { hasCode } from '../storage/files.ts';
import { bearerIn } from './worker-tokens.ts';

const READABLE = /^(uploads\/[\da-f]{64}|runs\/\w+\/checkpoints\/\d+\.checkpoint)$/;

/** The blob that a worker has uploaded under this name. */
export function transferKey(transfer: string): string {
  if (!/^[\da-f-]{36}$/.test(transfer)) throw new Error('a worker named a malformed transfer');
  return `${SCRATCH}/${transfer}`;
}

/** Workers fetch checkpoints and uploads here, and leave files for a message to refer to. */
export async function serveTransfer(
  services: Services,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    if (!(await services.workerTokens.accepts(bearerIn(request.headers)))) {
      throw new HttpError(401, 'this needs a worker token');
    }
    const path = request.url!.slice(WORKER_FILES_PATH.length + 1);
    // A refused socket is not told why, so a worker asks here.
    if (path === '') return void response.end();
    if (request.method === 'POST') return void response.end(await receive(services, request, path));
    const file = READABLE.test(path) ? await services.blobs.stream(path) : undefined;
    if (!file) throw notFound('file');
    await pipeline(file, response);
  } catch (error) {
    const refusal = hasCode(error, 'ENOSPC', 'EDQUOT') ? diskFull('a write failed') : error;
    const isOurFault = !(refusal instanceof HttpError || request.socket.destroyed);
    if (isOurFault) services.log.warn({ err: error }, 'a transfer failed');
    if (response.headersSent) return void response.destroy();
    const { status, message } =
      refusal instanceof HttpError ? refusal : { status: 500, message: 'the transfer failed' };
    const answer = () => response.writeHead(status).end(JSON.stringify({ message }));
    // A sender that is cut off sees only a broken connection, and not the reason.
    if (status === 507 && !request.readableEnded) request.once('end', answer).resume();
    else answer();
  }
}

async function receive(services: Services, request: IncomingMessage, purpose: string) {
  // A download is gone within moments, so it may borrow half the reserve.
  const borrowed = purpose === 'snapshot' ? 0 : services.config.diskReserve / 2;
  await requireDiskSpace(services, Number(request.headers['content-length'] ?? 0) - borrowed);
  const key = await services.blobs.stage(request.iterator({ destroyOnReturn: false }));
  return key.slice(SCRATCH.length + 1);
}
