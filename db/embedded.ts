import { fsyncSync } from 'node:fs';
import { PGlite, types, type Extension } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { MIGRATIONS, refuseNewerDatabase, type Connection } from './connection.ts';

interface NodeFileSystem {
  stream_ops: { fsync?(stream: { nfd?: number }): number };
}

/** PGlite's file layer ignores fsync. This gives it one, so that a commit reaches the disk. */
const realFsync: Extension = {
  name: 'real-fsync',
  async setup(_database, options) {
    const install = ({ NODEFS }: { NODEFS: NodeFileSystem }) => {
      NODEFS.stream_ops.fsync = ({ nfd }) => {
        if (nfd !== undefined) fsyncSync(nfd);
        return 0;
      };
    };
    return { emscriptenOpts: { ...options, preRun: [...options.preRun, install] } };
  },
};

// Its fdatasync cannot be replaced, and -F turns syncing off altogether.
const DURABLE_PARAMS = [
  ...PGlite.defaultStartParams.filter((it) => it !== '-F'),
  ...['-c', 'wal_sync_method=fsync', '-c', 'max_wal_size=64MB', '-c', 'min_wal_size=32MB'],
  // The default of 128 MB would fill slowly, and duplicate the system's own cache.
  ...['-c', 'shared_buffers=16MB'],
];

/** PGlite's own conversions build an array entry per byte, and are far slower. */
const FAST_BYTES = {
  parsers: { [types.BYTEA]: (text: string) => Buffer.from(text.slice(2), 'hex') },
  serializers: { [types.BYTEA]: (bytes: Uint8Array) => `\\x${Buffer.from(bytes).toString('hex')}` },
};

/** Opens or creates a PGlite directory, which the caller has locked, and migrates it. */
export async function openEmbedded(directory: string, { durable = true } = {}) {
  const client = await PGlite.create(directory, {
    ...FAST_BYTES,
    ...(durable && { startParams: DURABLE_PARAMS, extensions: { realFsync } }),
  });
  const db = drizzle(client);
  try {
    await refuseNewerDatabase(db);
    await migrate(db, MIGRATIONS);
  } catch (error) {
    await client.close();
    throw error;
  }
  return {
    db,
    // It has no background processes to do these.
    async maintain() {
      await client.exec('vacuum');
      await client.exec('checkpoint');
    },
    close: () => client.runExclusive(async () => {}).then(() => client.close()),
  } satisfies Connection;
}
