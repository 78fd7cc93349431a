import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { findRun } from '../../db/queries/runs.ts';
import { listSnapshots } from '../../db/queries/snapshots.ts';
import { MAX_CRASHES } from '../../server/fleet/claims.ts';
import { storeReports } from '../../server/fleet/reports.ts';
import { snapshotKey } from '../../server/storage/snapshots.ts';
import { removeDirectory, temporaryDirectory } from '../support/data-directory.ts';
import { isAlive, workerRunning } from '../support/processes.ts';
import { eventually } from '../support/eventually.ts';
import { DROPLET, newRun, smallWith } from '../support/runs.ts';
import { startTestServer } from '../support/server.ts';
import { expectIntact, SABOTAGE } from './intact.ts';

const scratch = temporaryDirectory();
let server, config;

beforeAll(async () => {
  const sabotage = new URL(SABOTAGE);
  sabotage.searchParams.set('marker', join(scratch, 'device-lost'));
  server = await startTestServer({
    execArgv: ['--import', sabotage.href],
    env: { PHASEDECK_CHECKPOINT_SECONDS: '0.2' },
  });
  config = { ...server.services.config };
});
afterEach(() => {
  Object.assign(server.services.config, config);
  vi.restoreAllMocks();
});
afterAll(() => server?.close().finally(() => removeDirectory(scratch)));

const messagesOf = async (run) => (await run.events()).map((event) => event.message).join('\n');

test('a frozen worker loses its run, and what it writes on waking is refused', async () => {
  const { services } = server;
  const run = await newRun(server);
  await run.control('run');
  await run.progresses();
  const pid = await workerRunning(server, run.id);
  const { epoch, engine } = await findRun(services.db, run.id);
  process.kill(pid, 'SIGSTOP');
  try {
    services.config.workerTimeoutSeconds = 2;
    await eventually(async () => (await messagesOf(run)).includes('stopped answering'));
    Object.assign(services.config, config);
    await run.edit(DROPLET);
    await run.progresses();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  await eventually(() => !isAlive(pid));

  const reports = [{ type: 'sample', step: 1e9, time: 1, values: {} }] as const;
  const late = { runId: run.id, epoch, reports, stepsPerSecond: null, activity: null };
  expect(await storeReports(services, late, engine)).toBeUndefined();
  await expectIntact(run);
});

test.each([
  ['cut short', (path) => truncateSync(path, 100)],
  ['altered', (path) => writeFileSync(path, readFileSync(path).fill(7, 3000, 3004))],
])('if the newest checkpoint is %s, the one before is used', async (_, damage) => {
  const { db, blobs } = server.services;
  const run = await newRun(server);
  await run.runTo(40);
  await run.edit(DROPLET);
  await run.runTo(80);
  const expected = await run.field();
  const newest = (await listSnapshots(db, run.id, 'checkpoint')).at(-1);
  expect(newest.step).toBe(80);
  damage(blobs.path(snapshotKey(newest)));

  // A fork shares the damaged file, and has to be loaded from what is stored.
  const fork = await run.fork(80);
  expect(await fork.field()).toEqual(expected);
  await eventually(async () => (await messagesOf(fork)).includes('at step 80 was damaged'));
  await expectIntact(fork);
});

test.each([
  ['reaches its reserve', ({ config }) => (config.diskReserve = 2 ** 60)],
  [
    'refuses a write',
    ({ blobs }) => {
      const error = Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
      vi.spyOn(blobs, 'stage').mockRejectedValue(error);
    },
  ],
])('when the disk %s, the run pauses and later goes on', async (_, fill) => {
  const run = await newRun(server);
  await run.control('run');
  await run.progresses();
  fill(server.services);
  expect((await run.until(({ status }) => status === 'paused')).reason).toMatch(/disk is full/);

  vi.restoreAllMocks();
  Object.assign(server.services.config, config);
  await run.control('run');
  await run.progresses();
  await expectIntact(run);
});

test('a run whose device is lost resumes on a new one', async () => {
  const run = await newRun(server, smallWith({ seed: 777 }));
  await run.runTo(100);
  expect(await messagesOf(run)).toMatch(/device was lost.*resuming/s);
  await expectIntact(run);
});

test('a spec that always crashes its worker fails, and holds up no other run', async () => {
  const [poison, healthy] = [await newRun(server, smallWith({ seed: 666 })), await newRun(server)];
  await healthy.control('run');
  await healthy.progresses();
  await poison.control('run');
  for (let tries = 2; tries <= MAX_CRASHES; tries++) {
    await eventually(async () => (await poison.events()).length >= tries);
  }
  const { reason } = await poison.until(({ status }) => status === 'failed');
  expect(reason).toContain(`lost its worker ${MAX_CRASHES} times`);
  await healthy.progresses();
  await expectIntact(healthy);
}, 600_000);
