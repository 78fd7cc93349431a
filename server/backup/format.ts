/*
 * A backup is a gzipped tar archive: manifest.json, then each table's rows as
 * tables/TABLE/PAGE.json in an order that satisfies foreign keys, then the files under blobs/.
 */
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { z } from 'zod';
import { MIGRATIONS } from '../../db/connection.ts';
import { InputError } from '../../domain/errors.ts';
import { VERSION } from '../version.ts';

export const MANIFEST = 'manifest.json';
const FORMAT = 'phasedeck-backup';
const BACKUP_VERSION = 1;

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  /** The number of migrations that the rows have been through. */
  databaseVersion: z.int(),
  phasedeck: z.string(),
  createdAt: z.string(),
});

export function currentManifest(): z.infer<typeof manifestSchema> {
  return {
    format: FORMAT,
    version: BACKUP_VERSION,
    databaseVersion: readMigrationFiles(MIGRATIONS).length,
    phasedeck: VERSION,
    createdAt: new Date().toISOString(),
  };
}

export function checkManifest(input: unknown): void {
  const { data } = manifestSchema.safeParse(input);
  if (!data) throw new InputError('the file is not a Phasedeck backup');
  if (data.version > BACKUP_VERSION || data.databaseVersion > currentManifest().databaseVersion) {
    throw new InputError(
      `the backup is from Phasedeck ${data.phasedeck}, in a newer format than ${VERSION} reads; upgrade Phasedeck`,
    );
  }
}
