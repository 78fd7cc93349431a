import type { Readable } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract } from 'tar-stream';
import { emptyTables, loadPage, resumeCounters, tableNames } from '../../db/dump.ts';
import { members } from '../../db/schema/accounts.ts';
import { sessions } from '../../db/schema/sessions.ts';
import { InputError, messageOf } from '../../domain/errors.ts';
import type { Stores } from './backup.ts';
import { checkManifest, MANIFEST } from './format.ts';

/** No part of a key may start with a dot, so none leads out of the blob directory. */
const BLOB = /^blobs\/(\w[\w.-]*(?:\/\w[\w.-]*)*)$/;
const PAGE = /^tables\/(\w+)\/\d+\.json$/;

/** Loads a backup into an empty installation. If it fails, the database stays empty. */
export async function restoreBackup({ db, blobs }: Stores, source: Readable) {
  if ((await db.$count(sessions)) + (await db.$count(members)) > 0) {
    throw new InputError(
      'this installation already has sessions or members; restore into an empty one',
    );
  }
  const archive = extract();
  let damage: unknown;
  const unpacked = pipeline(source, createGunzip(), archive).catch((error) => (damage = error));

  return db.transaction(async (loading) => {
    const tables = await tableNames(loading);
    await emptyTables(loading, tables);
    let hasManifest = false;
    try {
      for await (const entry of archive) {
        const { name } = entry.header;
        const table = name.match(PAGE)?.[1];
        const key = name.match(BLOB)?.[1];
        if (!hasManifest) checkManifest(name === MANIFEST && (await json(entry).catch(() => null)));
        else if (table && tables.includes(table)) await loadPage(loading, table, await text(entry));
        else if (key) await blobs.write(key, entry);
        else throw new InputError(`the backup holds an unexpected entry, ${JSON.stringify(name)}`);
        hasManifest = true;
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
      damage = error;
    }
    await unpacked;
    if (damage || !hasManifest) {
      const cause = damage ? messageOf(damage) : 'it is empty';
      throw new InputError(`the backup is damaged, cut short or not a backup: ${cause}`);
    }
    await resumeCounters(loading);
    return { sessions: await loading.$count(sessions), members: await loading.$count(members) };
  });
}

function isDamage(error: unknown): boolean {
  const { code = '', message = '' } = error as NodeJS.ErrnoException;
  return code.startsWith('Z_') || /tar header|Unexpected end of data/.test(message);
}
