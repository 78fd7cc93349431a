import type { Readable } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract, type Extract } from 'tar-stream';
import { emptyTables, loadPage, resumeCounters, tableNames } from '../../db/dump.ts';
import { members } from '../../db/schema/accounts.ts';
import { sessions } from '../../db/schema/sessions.ts';
import { InputError } from '../../domain/errors.ts';
import type { Stores } from './backup.ts';
import { checkManifest, MANIFEST } from './format.ts';

/** No part of a key may start with a dot, so none leads out of the blob directory. */
const BLOB = /^blobs\/([\w-][\w.-]*(?:\/[\w-][\w.-]*)*)$/;
const PAGE = /^tables\/(\w+)\/\d+\.json$/;

/** Loads a backup into an empty installation. If it fails, the database stays empty. */
export function restoreBackup({ db, blobs }: Stores, source: Readable) {
  return db.transaction(async (loading) => {
    const totals = async () => ({
      sessions: await loading.$count(sessions),
      members: await loading.$count(members),
    });
    if (Object.values(await totals()).some((total) => total > 0)) {
      throw new InputError('this installation has sessions or members; restore into an empty one');
    }
    const archive = extract();
    const [unpacked, loaded] = await Promise.allSettled([
      pipeline(source, createGunzip(), archive),
      loadEntries({ db: loading, blobs }, archive),
    ]);
    if (unpacked.status === 'rejected' && isDamage(unpacked.reason)) {
      throw new InputError(`the file is not a whole backup: ${unpacked.reason.message}`);
    }
    for (const outcome of [loaded, unpacked])
      if (outcome.status === 'rejected') throw outcome.reason;
    await resumeCounters(loading);
    return totals();
  });
}

async function loadEntries({ db, blobs }: Stores, archive: Extract): Promise<void> {
  let tables: string[] | undefined;
  for await (const entry of archive) {
    const { name, linkname } = entry.header;
    const table = name.match(PAGE)?.[1];
    const key = name.match(BLOB)?.[1];
    const original = linkname?.match(BLOB)?.[1];
    if (!tables) {
      checkManifest(name === MANIFEST && (await json(entry).catch(() => null)));
      tables = await tableNames(db);
      await emptyTables(db, tables);
    } else if (table && tables.includes(table)) {
      await loadPage(db, table, await text(entry));
    } else if (key && original) {
      await blobs.link([{ from: original, to: key }]);
      entry.resume();
    } else if (key) {
      await blobs.write(key, entry as AsyncIterable<Uint8Array>);
    } else {
      throw new InputError(`the backup holds an unexpected entry, ${JSON.stringify(name)}`);
    }
  }
  if (!tables) checkManifest(undefined);
}

function isDamage({ code = '', message }: NodeJS.ErrnoException): boolean {
  return code.startsWith('Z_') || /tar header|Unexpected end of data/.test(message);
}
