import { mkdir, open, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack, type Pack } from 'tar-stream';
import type { Database } from '../../db/connection.ts';
import { dumpTables } from '../../db/dump.ts';
import { SCRATCH, scratchKey, type BlobStore } from '../storage/blobs.ts';
import { ifMissing } from '../storage/files.ts';
import { currentManifest, MANIFEST } from './format.ts';

export interface Stores {
  db: Database;
  blobs: BlobStore;
}

type Entry = { name: string; path: string };

/** The whole installation. The rows go to disk first, so a slow reader holds no transaction. */
export async function backupStream({ db, blobs }: Stores): Promise<Readable> {
  const scratch = blobs.path(scratchKey());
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
    for (const entry of await blobEntries(blobs)) entries.push(entry);
  } catch (error) {
    await cleanUp();
    throw error;
  }

  const archive = pack();
  const compressed = createGzip({ level: 1 });
  void Promise.all([appendAll(archive, entries), pipeline(archive, compressed)])
    .catch((error: Error) => compressed.destroy(error))
    .finally(cleanUp);
  return compressed;
}

async function blobEntries(blobs: BlobStore, prefix = ''): Promise<Entry[]> {
  const folder = join(blobs.root, prefix);
  const entries: Entry[][] = [];
  for (const file of (await readdir(folder, { withFileTypes: true }).catch(ifMissing)) ?? []) {
    const key = prefix + file.name;
    if (file.isFile()) entries.push([{ name: `blobs/${key}`, path: join(folder, file.name) }]);
    else if (file.isDirectory() && key !== SCRATCH)
      entries.push(await blobEntries(blobs, `${key}/`));
  }
  return entries.flat();
}

async function appendAll(archive: Pack, entries: Entry[]): Promise<void> {
  // A fork shares its parent's frames and checkpoints through hard links.
  const firstNames = new Map<bigint, string>();
  for (const { name, path } of entries) {
    // A running server thins out its checkpoints meanwhile; a run then resumes from another.
    const file = await open(path).catch(ifMissing);
    if (!file) continue;
    const { size, ino, nlink } = await file.stat({ bigint: true });
    const linkname = nlink > 1 ? firstNames.get(ino) : undefined;
    if (linkname) {
      await file.close();
      archive.entry({ name, type: 'link', linkname }, '');
    } else {
      if (nlink > 1) firstNames.set(ino, name);
      await pipeline(file.createReadStream(), archive.entry({ name, size: Number(size) }));
    }
  }
  archive.finalize();
}
