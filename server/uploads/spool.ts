import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { BlobStore } from '../storage/blobs.ts';

export const INCOMING = 'incoming';

/** Takes a body by way of the disk, so that one which passes its limit never reaches memory. */
export async function spool(blobs: BlobStore, body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const path = blobs.path(`${INCOMING}/${randomUUID()}`);
  await mkdir(blobs.path(INCOMING), { recursive: true });
  try {
    await writeFile(path, body);
    return await readFile(path);
  } finally {
    await rm(path, { force: true });
  }
}

export async function filesOlderThan(folder: string, milliseconds: number): Promise<string[]> {
  const old = [];
  for (const name of await readdir(folder).catch(() => [])) {
    const status = await stat(join(folder, name)).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > milliseconds) old.push(name);
  }
  return old;
}
