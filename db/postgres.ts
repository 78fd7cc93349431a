import { drizzle } from 'drizzle-orm/node-postgres';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import pg from 'pg';
import { MIGRATIONS, refuseNewerDatabase, type Connection } from './connection.ts';

/** Any number will do that every web node agrees on. */
const MIGRATION_LOCK = 0x50444b31;

/** Connects and migrates. `onError` hears of lost connections, which the pool replaces. */
export async function openPostgres(url: string, onError: (error: Error) => void) {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: 10_000,
    // A frozen web node must not keep a run's row locked.
    idle_in_transaction_session_timeout: 30_000,
  });
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', onError));
  try {
    await migrateAlone(pool);
  } catch (error) {
    await pool.end();
    throw error;
  }
  return {
    db: drizzle(pool),
    maintain: async () => {},
    close: () => pool.end(),
  } satisfies Connection;
}

async function migrateAlone(pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  try {
    await client.query('select pg_advisory_lock($1)', [MIGRATION_LOCK]);
    await refuseNewerDatabase(drizzle(client));
    await migrate(drizzle(client), MIGRATIONS);
  } finally {
    // Closing the connection frees the lock.
    client.release(true);
  }
}
