import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findPython } from '../../bench/python.ts';
import { waitUntilIdle } from '../../client/index.ts';
import { readBundle, writeBundle } from '../../domain/bundle/bundle.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { MAX_FILE_BYTES } from '../../domain/formats/limits.ts';
import { writeNpy } from '../../domain/formats/npy.ts';
import { writePng } from '../../domain/formats/png.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import { filesIn } from '../../domain/spec/values.ts';
import { uploadKey } from '../../server/uploads/uploads.ts';
import { execute, outputOf, phasedeck } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { startTestServer } from '../support/server.ts';
import {
  browser,
  connect,
  guestOf,
  invitedMember,
  PATIENCE,
  script,
  statusOf,
  TINY,
} from './people.ts';

let server, url, owner, member, environment;
const folder = scratchFolder();

beforeAll(async () => {
  ({ url } = server = await startTestServer({ slots: 1 }));
  owner = browser(url);
  await owner.claim({ name: 'Owner' });
  member = await invitedMember(url, owner, 'Member');
  const { token } = await owner.createToken({ name: 'scripts' });
  environment = { PHASEDECK_URL: url, PHASEDECK_TOKEN: token };
});
afterAll(() => server?.close());

const wave = (phase) =>
  writeNpy(
    Float32Array.from({ length: 256 }, (_, cell) => Math.sin(phase + cell / 7)),
    [16, 16],
  );
const startingFrom = (file) => ({ ...TINY, set: { ...TINY.set, 'initialFields.phi': file } });
const setScale = (value) => ({ type: 'set', path: 'params.mobilityScale', value });

async function runUntil(runId, untilStep) {
  await owner.controlRun({ runId, action: 'run', untilStep });
  expect(await waitUntilIdle(owner, runId)).toMatchObject({ status: 'paused', step: untilStep });
}

describe('sessions', () => {
  const titles = async (query) => (await owner.listSessions(query)).sessions.map((it) => it.title);

  test('are renamed, searched, duplicated, archived and deleted', async () => {
    const { id: sessionId, runId } = await member.createSession(TINY);
    expect(await member.getSession({ sessionId })).toMatchObject({
      title: 'Two droplets at rest',
      role: 'owner',
      runs: [{ id: runId, status: 'paused', step: 0 }],
    });
    await owner.createSession({ ...TINY, title: '100 drops' });
    await member.updateSession({ sessionId, title: "100% Étude's" });
    expect(await titles({ search: '100%' })).toEqual(["100% Étude's"]);
    expect(await titles({ search: "ALLEN memb étude's" })).toEqual(["100% Étude's"]);
    expect(await titles({ search: '_' })).toEqual([]);

    await member.createEdit({ runId, ...setScale(0.25) });
    const copy = await owner.duplicateSession({ sessionId });
    expect((await owner.getRun({ runId: copy.runId })).spec.params.mobilityScale).toBe(0.25);

    await member.controlRun({ runId, action: 'run', untilStep: 1e9 });
    await member.updateSession({ sessionId, archived: true });
    expect((await waitUntilIdle(member, runId)).status).toBe('paused');
    expect(await titles({ search: 'tude' })).toEqual(["100% Étude's (copy)"]);
    expect(await titles({ archived: true })).toEqual(["100% Étude's"]);

    const { ended } = await connect(url, sessionId, member.headers());
    await member.deleteSession({ sessionId });
    await ended;
    expect(await statusOf(member.getRun({ runId }))).toBe(404);
    await runUntil(copy.runId, 2);
  });
});

describe('uploads', () => {
  test('reach only their uploader and the sessions that use them', async () => {
    const bytes = wave(1);
    const { file } = await owner.upload({ name: 'wave.npy', file: bytes });
    const { sha256 } = file;
    await expect(member.createSession(startingFrom(file))).rejects.toThrow(/upload it first/);

    const { id: sessionId } = await owner.createSession({
      ...startingFrom(file),
      teamAccess: 'none',
    });
    const elsewhere = await owner.createSession(TINY);
    const guest = await guestOf(
      url,
      await owner.createLink({ sessionId: elsewhere.id, role: 'editor' }),
    );
    await expect(
      guest.createRun({ sessionId: elsewhere.id, ...startingFrom(file) }),
    ).rejects.toThrow(/upload it first/);
    expect(await statusOf(guest.downloadUpload({ sessionId: elsewhere.id, sha256 }))).toBe(404);
    await expect(member.createSession(startingFrom(file))).rejects.toThrow(/upload it first/);
    expect(await owner.downloadUpload({ sessionId, sha256 })).toEqual(new Uint8Array(bytes));
  });

  test('go when the last session that uses them does', async () => {
    const { id: sessionId } = await owner.createSession(TINY);
    const { file } = await owner.uploadToSession({ sessionId, name: 'wave.npy', file: wave(2) });
    const second = await member.createSession(startingFrom(file));
    const isStored = () => existsSync(server.services.blobs.path(uploadKey(file.sha256)));
    await owner.deleteSession({ sessionId });
    expect(isStored()).toBe(true);
    await owner.deleteSession({ sessionId: second.id });
    expect(isStored()).toBe(false);
  });

  test('that are unreadable are refused with the cause, and an open mesh with a warning', async () => {
    const upload = (name, file) => owner.upload({ name, file });
    await expect(upload('cut.npy', wave(0).subarray(0, 500))).rejects.toThrow(/cut\.npy/);
    await expect(upload('notes.stl', new Blob(['hello']))).rejects.toThrow(/STL or OBJ/);
    await expect(upload('none.png', new Blob([]))).rejects.toThrow(/empty/);
    const open = new Blob(['v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\n']);
    const { file, warnings } = await upload('open.obj', open);
    expect(warnings).toEqual([expect.stringMatching(/not closed/)]);
    await expect(owner.createSession({ ...TINY, shape: { file } })).rejects.toThrow(
      /takes no mesh/,
    );
  });

  test('of a mesh fit a new scaffold around it', async () => {
    const corners = 'v 5 5 5\nv 7 5 5\nv 5 7 5\nv 5 5 7\n';
    const mesh = new Blob([corners, 'f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n']);
    const { file } = await member.upload({ name: 'wedge.obj', file: mesh });
    const { id: sessionId, runId } = await member.createSession({
      preset: 'bone',
      shape: { file, unit: 'cm' },
      set: { seed: 7 },
    });
    const { spec } = await member.getRun({ runId });
    await member.deleteSession({ sessionId });
    expect([spec.seed, filesIn(spec)]).toEqual([7, [file]]);
    const middle = (axis) => (spec.grid.min[axis] + spec.grid.max[axis]) / 2;
    expect([0, 1, 2].map(middle)).toEqual(Array(3).fill(expect.closeTo(60)));
  });

  test('past the limit are refused before a byte of them is sent', async () => {
    const headers = { ...owner.headers(), 'content-length': MAX_FILE_BYTES + 1 };
    const sending = request(`${url}/api/uploads?name=huge.stl`, { method: 'POST', headers });
    const answer = await new Promise((resolve, reject) =>
      sending.on('response', resolve).on('error', reject).flushHeaders(),
    );
    expect(answer.statusCode).toBe(413);
    sending.destroy();
  });
});

test('a bundle replays bit for bit, on import and without a server', async () => {
  const { file } = await owner.upload({ name: 'wave.npy', file: wave(3) });
  const { id: sessionId, runId } = await owner.createSession(startingFrom(file));
  await runUntil(runId, 7);
  await owner.createEdit({ runId, ...setScale(0.5) });
  await owner.createEdit({ runId, type: 'stroke', brush: 'add', points: [[0, 0]], radius: 0.3 });
  await runUntil(runId, 20);
  const fieldOf = (id, step) => owner.fieldNpy({ runId: id, name: 'phi', step });
  const [middle, last] = [await fieldOf(runId, 10), await fieldOf(runId, 20)];
  const series = await owner.seriesCsv({ runId });

  const path = join(folder, 'run.zip');
  await outputOf(phasedeck('bundle', 'export', runId, '--server', url, '--out', path, environment));
  await owner.deleteSession({ sessionId });
  const address = await outputOf(phasedeck('bundle', 'import', path, '--server', url, environment));
  const [imported] = (await owner.getSession({ sessionId: address.trim().split('/').at(-1) })).runs;
  expect(imported.step).toBe(20);
  expect(await fieldOf(imported.id, 20)).toEqual(last);
  expect(await fieldOf(imported.id, 10)).toEqual(middle);
  expect(await owner.seriesCsv({ runId: imported.id })).toEqual(series);
  expect((await owner.listEdits({ runId: imported.id })).edits).toMatchObject([
    { step: 7, author: 'Owner', previous: 1, value: 0.5 },
    { step: 7, brush: 'add' },
  ]);
  await runUntil(imported.id, 21);

  await outputOf(phasedeck('bundle', 'replay', path, '--out', folder));
  expect(new Uint8Array(readFileSync(join(folder, 'phi.npy')))).toEqual(last);
});

test('a bundle with a long past is imported whole, and a bad one leaves nothing', async () => {
  const createdAt = new Date().toISOString();
  const edits = Array.from({ length: 450 }, (_, index) => {
    return { change: setScale(1 - index / 1000), step: null, author: 'Editor', createdAt };
  });
  const versions = { phasedeck: '1.0.0', solver: null, adapter: null, software: null };
  const spec = withOverrides(presetNamed(TINY.preset).spec, TINY.set);
  const manifest = { title: 'Long', preset: null, versions, step: 9000, time: 1, spec, edits };
  const rows = Array.from({ length: 9001 }, (_, step) => `${step},${step / 9000},${-step || 1}\n`);
  const bundleWith = (lines) =>
    writeBundle(manifest, undefined, utf8(`step,time,energy\n${lines.join('')}`));

  const idle = await startTestServer({ slots: 0 });
  onTestFinished(idle.close);
  const client = script(idle.url, idle.adminToken);
  const damaged = await bundleWith([...rows, rows[0]]);
  await expect(client.importBundle({ file: damaged })).rejects.toThrow(/series.csv.*line 9003/);
  const file = await bundleWith(rows);
  const { id, runId } = await client.importBundle({ file });
  expect((await client.listSessions({})).sessions).toMatchObject([{ id }]);
  expect((await client.getRun({ runId })).spec.params.mobilityScale).toBeCloseTo(0.551, 9);
  const [sent, kept] = [
    await readBundle(file),
    await readBundle(await client.exportBundle({ runId })),
  ];
  expect(kept.edits).toEqual(sent.edits);
  const energies = ({ samples }) => samples.map(({ step, values }) => [step, values.energy]);
  expect(energies(kept)).toEqual(energies(sent));
  expect(readdirSync(idle.services.blobs.path('scratch'))).toEqual([]);
});

test('a mask is checked with each new run and edit, and cannot be swapped by its hash', async () => {
  const pixels = Uint8Array.from({ length: 8 * 8 * 3 }, (_, at) => (at < 8 * 4 * 3 ? 0 : 255));
  const upload = async (name, file) => (await owner.upload({ name, file })).file;
  const mask = await upload('half.png', writePng({ width: 8, height: 8, pixels }));
  const base = { 'grid.cells': [32, 32], 'ports.0.centre': [3] };
  const create = (set) => owner.createSession({ preset: 'pipe', set: { ...base, ...set } });
  const tooMuch = { 'params.volumeFraction': 0.7 };
  const impossible = /params.volumeFraction: .* fixed solid leaves only 50%/;
  await expect(create({ mask, ...tooMuch })).rejects.toThrow(impossible);

  const { runId } = await create(tooMuch);
  const set = (path, value) => owner.createEdit({ runId, type: 'set', path, value });
  await expect(set('mask', mask)).rejects.toThrow(impossible);
  await set('params.volumeFraction', 0.4);
  await set('mask', mask);
  await expect(set('params.volumeFraction', 0.7)).rejects.toThrow(impossible);
  await expect(set('params.maskWhite', 'solid')).rejects.toThrow(/leaves only 0%/);
  const misfit = await upload('wave.npy', wave(0));
  await expect(set('mask', misfit)).rejects.toThrow(/mask: wave.npy: the array has shape/);
  await expect(set('mask.sha256', misfit.sha256)).rejects.toThrow(/set whole/);
  expect((await owner.listEdits({ runId })).edits).toHaveLength(2);
});

test('a HEAD request leaves no export open', async () => {
  const { runId } = await owner.createSession({ ...TINY, set: { 'grid.cells': [256, 256] } });
  const { blobs } = server.services;
  const opened = vi.spyOn(blobs, 'stream');
  const answer = await owner.send(owner.url.fieldNpy({ runId, name: 'phi' }), { method: 'HEAD' });
  expect(answer.status).toBe(200);
  const [key] = opened.mock.calls.findLast(([it]) => it.startsWith('scratch/'));
  await expect.poll(() => existsSync(blobs.path(key)), PATIENCE).toBe(false);
});

test.each(['utf8', 'latin1', 'utf16le'])(
  'a JSON body in %s keeps its accents',
  async (encoding) => {
    const body = Buffer.from(JSON.stringify({ ...TINY, title: 'Goutte étirée' }), encoding);
    const { id } = await (await owner.send(`${url}/api/sessions`, { method: 'POST', body })).json();
    expect((await owner.getSession({ sessionId: id })).title).toBe('Goutte étirée');
  },
);

describe('sweeps', () => {
  test('queue one fork per value and tabulate them', async () => {
    const { id: sessionId, runId } = await owner.createSession(TINY);
    await runUntil(runId, 4);
    const request = { runId, path: 'velocity.u', values: [0, '-y'], step: 4, untilStep: 9 };
    const { id: sweepId, rows } = await owner.createSweep(request);
    for (const row of rows) await waitUntilIdle(owner, row.runId);
    await runUntil(runId, 9);

    const [still, sheared] = (await owner.listSweeps({ sessionId })).sweeps[0].rows;
    expect(still.diagnostics).toEqual((await owner.getRun({ runId })).diagnostics);
    expect(sheared.diagnostics.energy).not.toBe(still.diagnostics.energy);
    const csv = new TextDecoder().decode(await owner.sweepCsv({ sessionId, sweepId }));
    expect(csv).toMatch(/^velocity\.u,status,step,time,energy.*\n0,paused,9,.*\n'-y,paused,9,/);
  });

  test('leave nothing behind if one value is refused, or if they would never end', async () => {
    const { id: sessionId, runId } = await owner.createSession({
      ...TINY,
      set: { ...TINY.set, stop: {} },
    });
    const sweep = { runId, path: 'params.dt', values: [1e-4, 10] };
    await expect(owner.createSweep({ ...sweep, untilStep: 5 })).rejects.toThrow(/params\.dt/);
    await expect(owner.createSweep({ ...sweep, values: [1e-4] })).rejects.toThrow(/untilStep/);
    expect((await owner.getSession({ sessionId })).runs).toHaveLength(1);
  });
});

test('an alert fires once, tells open pages, and lets the run go on', async () => {
  const { id: sessionId, runId } = await owner.createSession({
    ...TINY,
    set: { ...TINY.set, sampleEvery: 1 },
  });
  const { socket, messages } = await connect(url, sessionId, owner.headers());
  const alert = (diagnostic, is) => owner.createAlert({ runId, diagnostic, is, value: 0 });
  await expect(alert('nothing', 'above')).rejects.toThrow(/one of energy/);
  await runUntil(runId, 2);
  await alert('energy', 'above');
  await alert('energy', 'below');
  await runUntil(runId, 6);
  await expect
    .poll(
      async () => (await owner.listAlerts({ sessionId })).alerts.map((it) => it.fired?.step),
      PATIENCE,
    )
    .toEqual([3, undefined]);
  await expect
    .poll(() => messages.filter(({ event }) => event?.kind === 'alert'), PATIENCE)
    .toHaveLength(1);
  socket.close();
});

describe('the examples', () => {
  const lastColumn = (output) =>
    output
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => Number(line.split(',').at(-1)));

  test('sweep.ts finds the exact deformation of each shear rate', async () => {
    const found = lastColumn(
      await outputOf(
        execute(process.execPath, '--import', 'tsx', 'examples/sweep.ts', environment),
      ),
    );
    const exact = [0.25, 0.5, 1].map((strain) => strain / Math.hypot(strain, 2));
    expect(found).toEqual(exact.map((value) => expect.closeTo(value, 1)));
  });

  test('steer.py tilts a droplet and brings it back', async () => {
    const [start, sheared, end] = lastColumn(
      await outputOf(execute(findPython(['numpy']), 'examples/steer.py', environment)),
    );
    expect(Math.abs(start)).toBeLessThan(0.01);
    expect(sheared).toBeGreaterThan(0.3);
    expect(Math.abs(end)).toBeLessThan(0.05);
  });
});
