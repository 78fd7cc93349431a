import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rm, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack, type Pack } from 'tar-stream';
import type { Database } from '../../db/connection.ts';
import { dumpTables } from '../../db/dump.ts';
import type { BlobStore } from '../storage/blobs.ts';
import { INCOMING } from '../uploads/spool.ts';
import { currentManifest, MANIFEST } from './format.ts';

export interface Stores {
  db: Database;
  blobs: BlobStore;
}

type Entry = { name: string; path: string };

/** The whole installation. The rows go to disk first, so a slow reader holds no transaction. */
export async function backupStream({ db, blobs }: Stores): Promise<Readable> {
  const scratch = blobs.path(`${INCOMING}/${randomUUID()}`);
  const cleanUp = () => rm(scratch, { recursive: true, force: true });
  const entries: Entry[] = [];
  async function stage(name: string, content: string): Promise<void> {
    const path = join(scratch, String(entries.length));
    await writeFile(path, content);
    entries.push({ name, path });
  }

  try {
    await mkdir(scratch, { recursive: true, mode: 0o700 });
    await stage(MANIFEST, JSON.stringify(currentManifest()));
    await dumpTables(db, (table, page) => stage(`tables/${table}/${entries.length}.json`, page));
  } catch (error) {
    await cleanUp();
    throw error;
  }

  const archive = pack();
  const compressed = createGzip({ level: 1 });
  const fill = async () => {
    for (const entry of [...entries, ...(await blobEntries(blobs))]) await append(archive, entry);
    archive.finalize();
  };
  void Promise.all([fill(), pipeline(archive, compressed)])
    .catch((error: Error) => compressed.destroy(error))
    .finally(cleanUp);
  return compressed;
}

async function blobEntries(blobs: BlobStore): Promise<Entry[]> {
  const root = blobs.path('');
  const found = await readdir(root, { recursive: true, withFileTypes: true });
  return found
    .filter((file) => file.isFile())
    .map((file) => join(file.parentPath, file.name))
    .map((path) => ({ name: ['blobs', ...relative(root, path).split(sep)].join('/'), path }))
    .filter(({ name }) => !name.startsWith(`blobs/${INCOMING}/`));
}

async function append(archive: Pack, { name, path }: Entry): Promise<void> {
  const file = await open(path).catch((error: NodeJS.ErrnoException) => {
    // A running server thins out its checkpoints meanwhile; a run then resumes from another.
    if (error.code !== 'ENOENT') throw error;
  });
  if (!file) return;
  const { size } = await file.stat();
  await pipeline(file.createReadStream(), archive.entry({ name, size }));
}
