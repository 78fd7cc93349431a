import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { MIGRATIONS } from '../../db/connection.ts';
import { openEmbedded } from '../../db/embedded.ts';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/phasedeck', import.meta.url));

export const temporaryDirectory = () => mkdtempSync(join(tmpdir(), 'phasedeck-test-'));

export const removeDirectory = (path: string) =>
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });

/** A data directory with an empty database. It is a copy, since making one takes seconds. */
export async function freshDataDirectory() {
  const migrations = JSON.stringify(readMigrationFiles(MIGRATIONS));
  const template = join(CACHE, createHash('sha256').update(migrations).digest('hex').slice(0, 16));
  if (!existsSync(template)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(`${template}-`);
    await (await openEmbedded(draft, { durable: false })).close();
    try {
      renameSync(draft, template);
    } catch {
      // Another test file was faster.
      removeDirectory(draft);
    }
  }
  const directory = temporaryDirectory();
  cpSync(template, join(directory, 'database'), { recursive: true });
  return directory;
}
