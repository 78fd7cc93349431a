import { fileURLToPath } from 'node:url';
import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';
import { InputError } from '../domain/errors.ts';

/** PGlite or PostgreSQL, or a transaction on either. */
export type Database = PgDatabase<PgQueryResultHKT>;

export interface Connection {
  db: Database;
  /** Housekeeping that the engine does not do by itself. Called every few minutes. */
  maintain(): Promise<void>;
  close(): Promise<void>;
}

export const MIGRATIONS = {
  migrationsFolder: fileURLToPath(new URL('./migrations', import.meta.url)),
};

/** The rows of a raw query. Both drivers answer in this shape. */
export async function rowsOf<Row>(db: Database, query: Parameters<Database['execute']>[0]) {
  return ((await db.execute(query)) as { rows: Row[] }).rows;
}

/** The database's format version is the number of migrations applied to it. */
export async function refuseNewerDatabase(db: Database): Promise<void> {
  const [{ exists }] = await rowsOf<{ exists: boolean }>(
    db,
    sql`select to_regclass('drizzle.__drizzle_migrations') is not null as exists`,
  );
  if (!exists) return;
  const [{ version }] = await rowsOf<{ version: number }>(
    db,
    sql`select count(*)::int as version from drizzle.__drizzle_migrations`,
  );
  const known = readMigrationFiles(MIGRATIONS).length;
  if (version > known) {
    throw new InputError(
      `the database has format version ${version}, but this release reads up to ${known}; upgrade Phasedeck`,
    );
  }
}
