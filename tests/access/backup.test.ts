import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { waitUntilIdle } from '../../client/index.ts';
import { sessions } from '../../db/schema/sessions.ts';
import { writeNpy } from '../../domain/formats/npy.ts';
import { currentManifest } from '../../server/backup/format.ts';
import { withStores } from '../../server/backup/offline.ts';
import { restoreBackup } from '../../server/backup/restore.ts';
import { readConfig } from '../../server/config.ts';
import { outputOf, phasedeck } from '../support/cli.ts';
import { startPostgres } from '../support/cluster.ts';
import { freshDataDirectory, removeDirectory } from '../support/data-directory.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { ADMIN_TOKEN, startTestServer } from '../support/server.ts';
import { browser, invitedMember, PASSWORD, script, TINY } from './people.ts';

const folder = scratchFolder();
const [live, stopped] = ['live.tar.gz', 'stopped.tar.gz'].map((name) => join(folder, name));
let data, original, sessionId, runId, forkId, linkToken;

/** All that someone can read of the session. */
async function contents(client) {
  const ofRun = async (id) => ({
    spec: JSON.stringify((await client.getRun({ runId: id })).spec),
    edits: await client.listEdits({ runId: id }),
    series: await client.seriesCsv({ runId: id }),
    frame: await client.storedFrame({ runId: id, step: 5 }),
    field: await client.fieldNpy({ runId: id, name: 'phi', step: 4 }),
  });
  const comments = await client.listComments({ sessionId });
  return { comments, run: await ofRun(runId), fork: await ofRun(forkId) };
}

async function runUntil(client, untilStep) {
  await client.controlRun({ runId, action: 'run', untilStep });
  expect(await waitUntilIdle(client, runId)).toMatchObject({ status: 'paused', step: untilStep });
}

beforeAll(async () => {
  data = await freshDataDirectory();
  const { url, close } = await startTestServer({ slots: 1, data });
  try {
    const member = await invitedMember(url, script(url, ADMIN_TOKEN), 'Member');
    const start = writeNpy(
      Float32Array.from({ length: 256 }, (_, cell) => Math.sin(cell)),
      [16, 16],
    );
    const { file } = await member.upload({ name: 'start.npy', file: start });
    const set = { ...TINY.set, 'initialFields.phi': file };
    ({ id: sessionId, runId } = await member.createSession({ ...TINY, set }));
    await runUntil(member, 3);
    await member.createEdit({ runId, type: 'set', path: 'params.mobilityScale', value: 0.5 });
    await runUntil(member, 8);
    forkId = (await member.forkRun({ runId, step: 8 })).id;
    await member.createThread({
      sessionId,
      runId,
      step: 3,
      text: 'Ünïcode, "quotes" and a \\\nline',
    });
    linkToken = (await member.createLink({ sessionId, role: 'viewer' })).token;
    original = await contents(member);

    expect(await phasedeck('backup', live, '--data', data)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--server'),
    });
    await outputOf(phasedeck('backup', live, '--server', url, { PHASEDECK_TOKEN: ADMIN_TOKEN }));
  } finally {
    await close();
  }
  await outputOf(phasedeck('backup', stopped, '--data', data));
}, 400_000);
afterAll(() => removeDirectory(data));

async function expectRestored(file, target, env = {}) {
  await outputOf(phasedeck('restore', file, '--data', target, env));
  const { url, close } = await startTestServer({ slots: 1, data: target, env });
  onTestFinished(close);
  expect(await contents(script(url, linkToken))).toEqual(original);
  const member = browser(url);
  await member.signIn({ email: 'member@example.org', password: PASSWORD });
  await runUntil(member, 10);
}

async function emptyInstallation() {
  const directory = await freshDataDirectory();
  onTestFinished(() => removeDirectory(directory));
  return directory;
}

test('a backup of a running server restores, and only its owner may read it', async () => {
  expect(statSync(live).mode & 0o777).toBe(0o600);
  await expectRestored(live, await emptyInstallation());
});

test('a default installation moves to PostgreSQL', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.close);
  await expectRestored(stopped, join(folder, 'moved'), { DATABASE_URL: postgres.url });
});

test('a bad backup is refused, and leaves the installation empty', async () => {
  const archiveOf = (manifest, name?) => {
    const archive = pack();
    archive.entry({ name: 'manifest.json' }, JSON.stringify({ ...currentManifest(), ...manifest }));
    if (name) archive.entry({ name }, 'content');
    archive.finalize();
    return archive.pipe(createGzip());
  };
  const whole = readFileSync(stopped);
  await withStores(readConfig({ data: await emptyInstallation() }, {}), {}, async (stores) => {
    const restore = (source) => restoreBackup(stores, source);
    for (const length of [whole.length >> 2, whole.length - 4]) {
      await expect(restore(Readable.from([whole.subarray(0, length)]))).rejects.toThrow(
        /not a whole backup/,
      );
    }
    await expect(restore(Readable.from([Buffer.from('some text')]))).rejects.toThrow(
      /not a whole backup/,
    );
    await expect(restore(archiveOf({ version: 2 }))).rejects.toThrow(/upgrade/);
    await expect(restore(archiveOf({ databaseVersion: 1000 }))).rejects.toThrow(/upgrade/);
    await expect(restore(archiveOf({}, 'blobs/../outside'))).rejects.toThrow(/unexpected entry/);
    expect(await stores.db.$count(sessions)).toBe(0);

    await restore(Readable.from([whole]));
    await expect(restore(Readable.from([whole]))).rejects.toThrow(/restore into an empty one/);
  });
});
