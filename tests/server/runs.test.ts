import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { DROPLET, newRun, smallWith, uninterrupted } from '../support/runs.ts';
import { startTestServer } from '../support/server.ts';
import { wholeField } from '../support/sockets.ts';

let server;
beforeAll(async () => (server = await startTestServer({ slots: 1 })));
afterAll(() => server?.close());

const isFinished = ({ status }) => status === 'finished';

describe('control', () => {
  test('a run starts paused, steps, stops by its rule and can be continued', async () => {
    const run = await newRun(server, smallWith({ stop: { steps: 30 } }));
    expect(await run.get()).toMatchObject({ status: 'paused', step: 0, time: 0 });
    await run.control('step');
    await run.until(({ status, step }) => status === 'paused' && step === 1);
    await run.control('run');
    expect(await run.until(isFinished)).toMatchObject({ step: 30, progress: 1 });
    await run.runTo(45);
    expect((await run.samples()).map((it) => it.step)).toEqual([0, 1, 10, 20, 30, 40, 45]);
    const refusal = await run.request('POST', '/control', { action: 'run', untilStep: 44 });
    expect(refusal).toMatchObject({
      status: 400,
      body: { message: expect.stringMatching(/already at step 45/) },
    });
  });

  test('a finished run goes on past its rule, until that rule is edited', async () => {
    const run = await newRun(server, smallWith({ stop: { steps: 10 } }));
    await run.control('run');
    await run.until(isFinished);
    await run.control('run');
    await run.until(({ step }) => step > 10);
    await run.set('stop.when', [{ diagnostic: 'area', is: 'above', value: 0 }]);
    await run.set('stop.steps', null);
    await run.until(isFinished);
  });

  test('a run that has converged resumes when it is edited', async () => {
    const set = { 'grid.cells': [16, 16], sampleEvery: 10, stop: { tolerance: 1e6 } };
    const run = await newRun(server, { preset: 'diffuser', set });
    await run.control('run');
    const { step } = await run.until(isFinished);
    await run.set('stop.tolerance', 1e5);
    await run.until((state) => isFinished(state) && state.step > step);
  });

  test('runs beyond the slots queue in order, while paused ones still answer', async () => {
    const [first, second, third] = [
      await newRun(server),
      await newRun(server),
      await newRun(server),
    ];
    await first.control('run');
    expect(await first.progresses()).toMatchObject({ adapter: { name: expect.any(String) } });
    await second.control('run', 20);
    expect(await third.control('run', 20)).toMatchObject({ status: 'queued', queuePosition: 2 });

    const paused = await newRun(server);
    await paused.control('step');
    await paused.until(({ step }) => step === 1);
    expect(await paused.field(0)).toHaveLength(32 * 32);
    expect(await second.get()).toMatchObject({ status: 'queued', queuePosition: 1, step: 0 });
    await server.api('DELETE', `/api/sessions/${first.sessionId}`);
    await third.until(({ step }) => step === 20);
    expect(await second.get()).toMatchObject({ status: 'paused', step: 20 });
  });

  test('a run that diverges keeps its last good state, and can only be forked', async () => {
    const run = await newRun(server, smallWith({ 'params.mobility': 'none', 'params.dt': 'h/5' }));
    await run.control('run');
    const { step, reason, diverged } = await run.until(({ status }) => status === 'failed');
    expect({ reason, diverged }).toEqual({
      reason: expect.stringMatching(/diverged/),
      diverged: true,
    });
    expect((await run.field()).every(Number.isFinite)).toBe(true);
    expect((await run.request('POST', '/edits', DROPLET)).status).toBe(409);
    expect((await run.request('POST', '/control', { action: 'run' })).status).toBe(409);
    expect(await (await run.fork(step)).field()).toEqual(await run.field(step));
  });
});

describe('bad input', () => {
  test.each([
    [{}, /preset/],
    [{ preset: 'nope' }, /unknown preset/],
    [smallWith({ 'params.nope': 1 }), /params\.nope: unknown key/],
    [smallWith({ 'params.dt': 1 }), /params\.dt/],
  ])('%j is refused at creation', async (body, message) => {
    const answer = await server.api('POST', '/api/sessions', body);
    expect(answer.status).toBe(400);
    expect(answer.body.message).toMatch(message);
  });

  test("a grid past the adapter's limits is refused at creation", async ({ skip }) => {
    const body = { preset: 'shear-droplet-3d', set: { 'grid.cells': [512, 512, 512] } };
    const [{ adapter }] = server.services.fleet.everyWorker();
    skip(!adapter.software, 'a large card may hold it');
    const answer = await server.api('POST', '/api/sessions', body);
    expect(answer.status).toBe(400);
    expect(answer.body.message).toMatch(/^grid\.cells: /);
  });

  test('a refused edit leaves no trace', async () => {
    const run = await newRun(server);
    await expect(run.set('grid.cells', [8, 8])).rejects.toThrow(/400.*start a new run/);
    await expect(run.set('params.epsilon', -1)).rejects.toThrow(/400: params\.epsilon/);
    await expect(run.edit({ ...DROPLET, brush: 'nope' })).rejects.toThrow(/unknown brush/);
    await expect(run.fork(1)).rejects.toThrow(/400.*not reached step 1/);
    await expect(run.get('/fields/nope.npy')).rejects.toThrow(/400.*unknown field/);
    await expect(run.get('/fields/phi.npy?step=-1')).rejects.toThrow(/400: step/);
    expect(await run.edits()).toEqual([]);
  });
});

describe('the past', () => {
  let run, spec;
  beforeAll(async () => {
    run = await newRun(server);
    spec = (await run.runTo(20)).initialSpec;
    await run.edit({ ...DROPLET, id: 'drop' });
    await run.runTo(50);
    await run.set('velocity.u', 'y');
    await run.runTo(80);
  });

  test('the log says who changed what, from what and when, and ignores a retry', async () => {
    expect(await run.edit({ ...DROPLET, id: 'drop' })).toEqual({ seq: 1 });
    expect(await run.edits()).toMatchObject([
      { seq: 1, step: 20, author: 'Admin', type: 'stroke' },
      { seq: 2, step: 50, path: 'velocity.u', value: 'y', previous: spec.velocity.u },
    ]);
    expect((await run.get('/spec.json?step=50')).velocity).toEqual(spec.velocity);
    expect((await run.get('/spec.json?step=51')).velocity.u).toBe('y');
  });

  test.each([0, 20, 21, 37, 80])('the field at step %i is exact', async (step) => {
    const { field } = await uninterrupted(spec, await run.edits(), step);
    expect(await run.field(step)).toEqual(field);
  });

  test('a fork given the same edits equals its parent, and has its past', async () => {
    const fork = await run.fork(37);
    const { time } = await fork.until(({ activity }) => activity === null);
    expect(time).toBeCloseTo((37 / 80) * (await run.get()).time, 12);
    expect(await fork.edits()).toEqual((await run.edits()).slice(0, 1));
    await fork.runTo(50);
    await fork.set('velocity.u', 'y');
    await fork.runTo(80);
    expect(await fork.field()).toEqual(await run.field());
    expect(await fork.samples()).toEqual(await run.samples());
  });

  test('a run that had no checkpoint to start from keeps what it has replayed', async () => {
    const fork = await run.fork(1);
    await fork.until(({ activity }) => activity === null);
    expect(decodeFrame(await fork.get('/frames/1')).step).toBe(1);
  });

  test('an edit shows in the live state at once, but not in the state at its step', async () => {
    const fork = await run.fork(20);
    await fork.edit(DROPLET);
    expect(await fork.field()).not.toEqual(await run.field(20));
    expect(await fork.field(20)).toEqual(await run.field(20));
  });

  test('a fork takes overrides, and outlives its parent', async () => {
    const parent = await run.fork(50);
    const fork = await parent.fork(50, { 'velocity.u': 'y' });
    expect((await parent.request('DELETE', '')).status).toBe(200);
    await fork.runTo(80);
    expect(await fork.field()).toEqual(await run.field());
    expect(await fork.field(25)).toEqual(await run.field(25));
    expect(decodeFrame(await fork.get('/frames/20')).step).toBe(20);

    const restart = await run.fork(0, { 'grid.cells': [16, 16] });
    expect(await restart.field()).toHaveLength(16 * 16);
    expect(await restart.edits()).toEqual([]);
  });

  test('frames, pictures and a ParaView series come from any step', async () => {
    const { frames } = await run.get('/frames');
    expect(frames.map((it) => it.step)).toEqual(expect.arrayContaining([0, 20, 50, 80]));
    const request = encodeURIComponent(JSON.stringify(wholeField(32)));
    expect(decodeFrame(await run.get(`/frame?step=33&request=${request}`))).toMatchObject({
      step: 33,
      seq: 1,
    });
    expect(String(await run.get('/thumbnail.png')).slice(1, 4)).toBe('PNG');
    expect(String(await run.get('/curves.svg'))).toContain('edited');
    const files = unzipSync(await run.get('/series.pvd.zip?count=3'));
    expect(Object.keys(files)).toEqual([
      'series.pvd',
      'fields-00.vti',
      'fields-40.vti',
      'fields-80.vti',
    ]);
    expect(Buffer.from(files['fields-40.vti'])).toEqual(await run.get('/exports/vti?step=40'));
  });
});

test('sole control shuts others out until it is released', async () => {
  const run = await newRun(server);
  const session = `/api/sessions/${run.sessionId}`;
  const { token } = (await server.api('POST', `${session}/links`, { role: 'editor' })).body;
  const asEditor = (path, body) => server.api('POST', `/api/runs/${run.id}/${path}`, body, token);
  await server.api('PUT', `${session}/sole-control`, { minutes: 5 });
  expect((await asEditor('edits', DROPLET)).body.message).toMatch(/Admin has sole control/);
  expect((await asEditor('control', { action: 'run' })).status).toBe(409);
  expect(await run.edit(DROPLET)).toEqual({ seq: 1 });
  await server.api('DELETE', `${session}/sole-control`);
  expect((await asEditor('edits', DROPLET)).body).toEqual({ seq: 2 });
});
