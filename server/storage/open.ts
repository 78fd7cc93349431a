import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import type { Connection } from '../../db/connection.ts';
import { InputError, messageOf } from '../../domain/errors.ts';
import type { Config } from '../config.ts';
import { BlobStore } from './blobs.ts';
import { lockDirectory } from './directory-lock.ts';
import { syncPath, syncTree } from './files.ts';

export interface Storage extends Connection {
  blobs: BlobStore;
}

interface StorageOptions {
  /** Shown to whoever finds the directory locked. */
  purpose?: string;
  /** Lock the directory even with PostgreSQL, as a server that has no peers must. */
  exclusive?: boolean;
}

export async function openStorage(
  { dataDirectory, databaseUrl }: Pick<Config, 'dataDirectory' | 'databaseUrl'>,
  log: Logger,
  { purpose = 'a phasedeck command', exclusive = false }: StorageOptions = {},
): Promise<Storage> {
  const blobs = new BlobStore(join(dataDirectory, 'blobs'));
  await mkdir(blobs.root, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new InputError(`cannot use ${dataDirectory} as the data directory: ${messageOf(error)}`);
  });
  const lock = exclusive || !databaseUrl ? await lockDirectory(dataDirectory, purpose) : undefined;
  try {
    const connection = await (databaseUrl ? connect(databaseUrl, log) : embed(dataDirectory));
    return { ...connection, blobs, close: () => connection.close().finally(lock?.release) };
  } catch (error) {
    await lock?.release();
    throw error;
  }
}

async function connect(url: string, log: Logger): Promise<Connection> {
  const { openPostgres } = await import('../../db/postgres.ts');
  try {
    return await openPostgres(url, (err) => log.warn({ err }, 'lost a database connection'));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `cannot open PostgreSQL at ${new URL(url).host}: ${messageOf(error)}`;
    throw new Error(message, { cause: error });
  }
}

/** A half-made PGlite directory never opens again, so a new one is made aside and renamed. */
async function embed(dataDirectory: string): Promise<Connection> {
  const { openEmbedded } = await import('../../db/embedded.ts');
  const directory = join(dataDirectory, 'database');
  if (!existsSync(directory)) {
    const draft = `${directory}.new`;
    await rm(draft, { recursive: true, force: true });
    await (await openEmbedded(draft, { durable: false })).close();
    await syncTree(draft);
    await rename(draft, directory);
    await syncPath(dataDirectory);
  }
  return openEmbedded(directory);
}
