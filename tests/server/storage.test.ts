import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { listSnapshots, saveSnapshot } from '../../db/queries/snapshots.ts';
import { updateRun } from '../../db/queries/runs.ts';
import { insertSession, findSession } from '../../db/queries/sessions.ts';
import { appendSamples, compactSamples } from '../../db/samples.ts';
import { sampleChunks } from '../../db/schema/runs.ts';
import { bucketWidth, SeriesBuckets } from '../../domain/series/buckets.ts';
import { readConfig } from '../../server/config.ts';
import { lockDirectory } from '../../server/storage/directory-lock.ts';
import { removeLeftovers } from '../../server/storage/housekeeping.ts';
import { snapshotKey } from '../../server/storage/snapshots.ts';
import { stepsToDrop, thinSnapshots } from '../../server/storage/thinning.ts';
import { removeUnusedUploads, storeUpload, uploadKey } from '../../server/uploads/uploads.ts';
import { removeDirectory, temporaryDirectory } from '../support/data-directory.ts';
import { newRun } from '../support/runs.ts';
import { startTestServer } from '../support/server.ts';

const fsyncSync = vi.hoisted(() => vi.fn());
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, fsyncSync: fsyncSync.mockImplementation(fs.fsyncSync) };
});

const range = (length) => Array.from({ length }, (_, index) => index);

let server;
beforeAll(async () => (server = await startTestServer({ slots: 0 })));
afterAll(() => server?.close());

async function store(run, samples) {
  const { db } = server.services;
  await appendSamples(db, run.id, samples);
  const { step } = samples.at(-1);
  await updateRun(db, run.id, { step, sampledStep: step });
}

test('an edit is synced to the disk before it is acknowledged', async () => {
  const run = await newRun(server);
  fsyncSync.mockClear();
  await run.set('stop.steps', 5);
  expect(fsyncSync).toHaveBeenCalled();
});

test('with no worker, a run waits and says why', async () => {
  const run = await newRun(server);
  await run.control('run');
  await run.until(({ reason }) => reason === 'no worker is connected');
  expect(await run.control('pause')).toMatchObject({ status: 'paused', reason: null });
});

describe('curves', () => {
  test('of a million samples load and zoom in bounds, keep a spike, and export in full', async () => {
    const run = await newRun(server);
    const [count, spike, hole] = [1_000_000, 654_321, 123_456];
    const energyAt = (step) => (step === spike ? 1e6 : step === hole ? NaN : step % 7);
    await store(
      run,
      range(count).map((step) => ({ step, time: step / 2, values: { energy: energyAt(step) } })),
    );

    const whole = await run.get('/series');
    const { max, nonFinite } = whole.diagnostics.energy;
    expect(JSON.stringify(whole).length).toBeLessThan(60_000);
    expect(whole.count.reduce((a, b) => a + b)).toBe(count);
    expect(max.indexOf(1e6)).toBe(Math.floor(spike / whole.width));
    expect(nonFinite).toEqual([Math.floor(hole / whole.width)]);

    const zoomed = await run.get(`/series?from=${spike - 2}&to=${spike + 1}`);
    expect(zoomed.diagnostics.energy.max).toEqual([-2, -1, 0, 1].map((it) => energyAt(spike + it)));
    const [a, b] = [
      await run.get('/series?from=1001&to=9001'),
      await run.get('/series?from=1003&to=9003'),
    ];
    expect(a).toEqual(b);

    const lines = String(await run.get('/series.csv'))
      .trimEnd()
      .split('\n');
    expect(lines).toHaveLength(count + 1);
    expect(lines[spike + 1]).toMatch(`${spike},${spike / 2},1000000,`);
  });

  test("read from chunks' summaries are those of the samples themselves, in a fork too", async () => {
    const parent = await newRun(server);
    const samples = range(6000).map((index) => ({
      step: 3 * index + (index % 2),
      time: index / 8,
      values: { y: index % 997 === 0 ? NaN : Math.sin(index), ...(index > 2500 && { z: index }) },
    }));
    await store(parent, samples);
    const forkStep = samples[5500].step;
    const fork = await parent.fork(forkStep, { sampleEvery: 3 });
    const query = fc.tuple(fc.nat(9000), fc.integer({ min: 9000, max: forkStep }), fc.nat(98));
    const property = fc.asyncProperty(query, async ([from, to, more]) => {
      const width = bucketWidth(from, to, 2 + more);
      const bucketOf = (step) => Math.floor(step / width);
      const expected = new SeriesBuckets(Infinity, width);
      for (const sample of samples.slice(0, 5501)) {
        const bucket = bucketOf(sample.step);
        if (bucket >= bucketOf(from) && bucket <= bucketOf(to)) expected.add(sample);
      }
      const path = `/series?from=${from}&to=${to}&buckets=${2 + more}`;
      expect(await fork.get(path)).toEqual(expected.series);
    });
    await fc.assert(property, { seed: 3, numRuns: 25 });
  });

  test('are unchanged by merging, also where the diagnostics change', async () => {
    const { db } = server.services;
    const run = await newRun(server);
    for (const step of range(80)) {
      await store(run, [{ step, time: step, values: { [step < 50 ? 'mass' : 'extra']: step } }]);
    }
    const [before, rows] = [await run.samples(), await db.$count(sampleChunks)];
    await compactSamples(db, run.id);
    expect(await db.$count(sampleChunks)).toBe(rows - 78);
    expect(await run.samples()).toEqual(before);
    expect(before[60]).toMatchObject({ mass: NaN, extra: 60 });
  });
});

describe('thinning', () => {
  test('keeps the first, the newest two, and an even spread', () => {
    const dropped = stepsToDrop(range(101), 12);
    const kept = range(101).filter((step) => !dropped.includes(step));
    expect([kept.length, kept[0], ...kept.slice(-2)]).toEqual([12, 0, 99, 100]);
    expect(Math.max(...kept.slice(1).map((step, index) => step - kept[index]))).toBeLessThan(20);
  });

  test("takes from the largest run to meet the budget, and spares its samples and its fork's files", async () => {
    const { db, blobs, config } = server.services;
    const [large, small] = [await newRun(server), await newRun(server)];
    for (const [{ id: runId }, count] of [
      [large, 30],
      [small, 4],
    ]) {
      for (const step of range(count)) {
        const snapshot = { runId, kind: 'checkpoint', step, time: step, bytes: 100 };
        await blobs.write(snapshotKey(snapshot), new Uint8Array(100));
        await saveSnapshot(db, snapshot);
      }
    }
    await store(
      large,
      range(30).map((step) => ({ step, time: step, values: {} })),
    );
    const fork = await large.fork(3);
    await thinSnapshots({ db, blobs, config: { ...config, diskBudget: 1600 } });

    const counts = [];
    for (const { id } of [large, small, fork]) {
      const rows = await listSnapshots(db, id, 'checkpoint');
      expect(readdirSync(blobs.path(`runs/${id}/checkpoints`))).toHaveLength(rows.length);
      counts.push(rows.length);
    }
    expect(counts).toEqual([6, 4, 4]);
    expect(await large.samples()).toHaveLength(30);
  });
});

test('a session that a crash left half made is listed to nobody, and then removed', async () => {
  const { db } = server.services;
  const whole = await newRun(server);
  await insertSession(db, { id: 'half', title: 'Half made', draft: true });
  expect((await server.api('GET', '/api/sessions?search=half')).body.sessions).toEqual([]);
  await removeLeftovers(server.services, 60_000);
  expect(await findSession(db, 'half')).toBeDefined();
  await removeLeftovers(server.services, 0);
  expect(await findSession(db, 'half')).toBeUndefined();
  expect(await findSession(db, whole.sessionId)).toBeDefined();
});

test('a file that is uploaded again while it is being cleared out stays', async () => {
  const { services } = server;
  const { blobs } = services;
  const [old, fresh] = [await newRun(server), await newRun(server)];
  const upload = ({ sessionId }) =>
    storeUpload(
      services,
      { sessionId, uploaderId: 'admin' },
      'a',
      Readable.from([Buffer.from('a')]),
    );
  const { file } = await upload(old);
  const remove = blobs.remove.bind(blobs);
  let again;
  vi.spyOn(blobs, 'remove').mockImplementationOnce(async (key) => {
    again = upload(fresh);
    await Promise.race([again, delay(300)]);
    await remove(key);
  });
  await removeUnusedUploads(services, old.sessionId);
  await again;
  expect(String(await blobs.read(uploadKey(file.sha256)))).toBe('a');
});

test("two deletions at once leave a session a run, and no run's number is given twice", async () => {
  const first = await newRun(server);
  const second = await first.fork(0);
  await first.request('DELETE', '');
  const third = await second.fork(0);
  expect((await third.get()).name).toBe('Run 3');
  const answers = await Promise.all([second, third].map((run) => run.request('DELETE', '')));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
});

test('a blob that fails half way leaves the old one, and nothing else', async () => {
  const { blobs } = server.services;
  await blobs.write('test/file', Buffer.from('old'));
  async function* broken() {
    yield Buffer.from('new');
    throw new Error('cut off');
  }
  await expect(blobs.write('test/file', broken())).rejects.toThrow('cut off');
  expect(String(await blobs.read('test/file'))).toBe('old');
  expect(readdirSync(blobs.path('scratch'))).toEqual([]);
  expect(() => blobs.path('../database')).toThrow(/not a blob key/);
});

test('a directory has one holder at most, however long its path', async () => {
  const parent = temporaryDirectory();
  const directory = join(parent, 'x'.repeat(200));
  mkdirSync(directory);
  const tries = await Promise.allSettled(range(4).map(() => lockDirectory(directory, 'a race')));
  const winners = tries.filter((it) => it.status === 'fulfilled');
  expect(winners.length).toBeLessThanOrEqual(1);
  await winners[0]?.value.release();

  const lock = await lockDirectory(directory, 'the first');
  await expect(lockDirectory(directory, 'the second')).rejects.toThrow(/process \d+ .*the first/);
  await lock.release();
  removeDirectory(parent);
});

test.each([
  [{ port: 'http' }, {}, /^--port: must be a whole number/],
  [{ diskBudget: '12' }, {}, /^--disk-budget: must be a size/],
  [{}, { PHASEDECK_SLOTS: '-1' }, /^PHASEDECK_SLOTS: /],
  [{}, { REDIS_URL: 'redis://127.0.0.1' }, /needs DATABASE_URL/],
])('the settings %j %j are refused by name', (options, env, message) => {
  expect(() => readConfig(options, env)).toThrow(message);
});
