import { createHash } from 'node:crypto';
import type { Database } from '../../db/connection.ts';
import { findMember } from '../../db/queries/members.ts';
import {
  changeUploads,
  findReachableUpload,
  findUpload,
  insertUpload,
  forgetUploads,
  storedBytes,
  type UploadHome,
  type UploadRow,
} from '../../db/queries/uploads.ts';
import { formatBytes, MAX_STORED_UPLOAD_BYTES } from '../../domain/api/limits.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { InputError } from '../../domain/errors.ts';
import { filesIn, type FileRef } from '../../domain/spec/values.ts';
import { DAY_MS } from '../access/expiry.ts';
import { HttpError } from '../http/errors.ts';
import type { Services } from '../services.ts';

export const UPLOADS_PREFIX = 'uploads';
export const uploadKey = (sha256: string) => `${UPLOADS_PREFIX}/${sha256}`;

/** Stores a file under its hash, if `accept` passes it when it has reached the disk. */
export async function storeUpload<Accepted>(
  { db, blobs }: Services,
  home: UploadHome,
  name: string,
  content: AsyncIterable<Uint8Array>,
  accept?: (path: string) => Promise<Accepted>,
) {
  const hash = createHash('sha256');
  let bytes = 0;
  async function* measured() {
    for await (const chunk of content) {
      hash.update(chunk);
      bytes += chunk.length;
      yield chunk;
    }
  }
  const staged = await blobs.stage(measured());
  try {
    const accepted = await accept?.(blobs.path(staged));
    const sha256 = hash.digest('hex');
    // The row comes before the file's name, so that clearing out unused files passes it over.
    await changeUploads(db, async (tx) => {
      if (!(await findUpload(tx, home, sha256))) await requireRoom(tx, home, bytes);
      await insertUpload(tx, home, { sha256, name, bytes });
    });
    await blobs.move(staged, uploadKey(sha256));
    return { file: { sha256, name }, bytes, accepted };
  } finally {
    await blobs.remove(staged);
  }
}

async function requireRoom(db: Database, home: UploadHome, bytes: number): Promise<void> {
  if ((await storedBytes(db, home)) + bytes <= MAX_STORED_UPLOAD_BYTES) return;
  const whose = home.sessionId === null ? "your last day's uploads" : "a session's uploads";
  throw new HttpError(413, `${whose} may total ${formatBytes(MAX_STORED_UPLOAD_BYTES)} at most`);
}

/** Knowing a file's hash is not enough to use it: the person must be able to reach the file. */
export async function requireReachable(
  db: Database,
  file: FileRef,
  actor: Actor,
): Promise<UploadRow> {
  const seesAll = actor.kind === 'admin' || (await findMember(db, actor.id))?.role === 'owner';
  const upload =
    actor.kind !== 'guest' &&
    (await findReachableUpload(db, file.sha256, seesAll ? undefined : actor.id));
  if (upload) return upload;
  throw new InputError(`the file "${file.name}" is not here; upload it first, or import a bundle`);
}

/** Makes every file that a spec or an edit's value names part of the session. */
export async function requireUploads(
  services: Services,
  sessionId: string,
  value: unknown,
  actor: Actor,
): Promise<void> {
  const home = { sessionId, uploaderId: actor.id };
  for (const file of filesIn(value)) {
    if (await findUpload(services.db, home, file.sha256)) continue;
    await changeUploads(services.db, async (tx) => {
      const { bytes } = await requireReachable(tx, file, actor);
      await insertUpload(tx, home, { ...file, bytes });
    });
  }
}

/** Removes the files that only a deleted session used, and those that never joined one. */
export async function removeUnusedUploads({ db, blobs }: Services, deletedSessionId?: string) {
  for (const sha256 of await forgetUploads(db, new Date(Date.now() - DAY_MS), deletedSessionId)) {
    await changeUploads(db, async (tx) => {
      if (!(await findReachableUpload(tx, sha256))) await blobs.remove(uploadKey(sha256));
    });
  }
}
