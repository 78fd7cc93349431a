import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { MAX_MESSAGE_BYTES, serverMessageSchema } from '../../domain/protocol.ts';
import { eventually } from '../support/eventually.ts';
import { DROPLET, newRun } from '../support/runs.ts';
import { startTestServer } from '../support/server.ts';
import { dial, visit, wholeField } from '../support/sockets.ts';

let server;
const visitors = [];
beforeAll(async () => (server = await startTestServer({ slots: 1 })));
afterEach(() => visitors.splice(0).forEach(({ socket }) => socket.close()));
afterAll(() => server?.close());

async function watcher(run) {
  const visitor = await visit(server.url, run.sessionId);
  visitors.push(visitor);
  visitor.say({ type: 'watch', runId: run.id, afterSeq: 0 });
  await visitor.hears('snapshot');
  const subscribe = (subscription, request = wholeField(32)) =>
    visitor.say({ type: 'subscribe', subscription, runId: run.id, request });
  return { ...visitor, subscribe };
}

test('an edit reaches everyone, then its step, then a frame that shows it', async () => {
  const run = await newRun(server);
  const [editor, viewer] = [await watcher(run), await watcher(run)];
  viewer.subscribe('main');
  expect(decodeFrame((await viewer.hears('frame')).bytes)).toMatchObject({ step: 0, seq: 0 });
  viewer.say({ type: 'frame-ack', subscription: 'main' });

  const edit = { type: 'edit', runId: run.id, id: 'one', change: DROPLET };
  [edit, edit].forEach(editor.say);
  expect(await viewer.hears('applied')).toMatchObject({ seq: 1, step: 0 });
  await viewer.hears('frame', ({ bytes }) => decodeFrame(bytes).seq === 1);
  expect(viewer.heard('edit')).toMatchObject([{ edit: { id: 'one', seq: 1 } }]);

  await run.runTo(30);
  await viewer.hears('samples', ({ samples }) => samples.at(-1).step === 30);
  await viewer.hears('event', ({ event }) => event.kind === 'paused');
  for (const { value: type } of serverMessageSchema.options.map((it) => it.shape.type)) {
    for (const message of viewer.heard(type)) serverMessageSchema.parse(message);
  }
});

test('a viewer that does not acknowledge holds nobody back, and then gets the newest frame', async () => {
  const run = await newRun(server);
  const [slow, quick] = [await watcher(run), await watcher(run)];
  quick.socket.on('message', ({ type, subscription }) => {
    if (type === 'frame') quick.say({ type: 'frame-ack', subscription });
  });
  for (const { subscribe } of [slow, quick]) subscribe('main');
  quick.subscribe('coarse', wholeField(32, 4));
  await slow.hears('frame');
  for (const step of [10, 20]) {
    await run.runTo(step);
    for (const name of ['main', 'coarse']) {
      await quick.hears(
        'frame',
        (it) => it.subscription === name && decodeFrame(it.bytes).step === step,
      );
    }
  }
  expect(slow.heard('frame')).toHaveLength(1);
  slow.say({ type: 'frame-ack', subscription: 'main' });
  await eventually(() => slow.heard('frame').length === 2);
  expect(decodeFrame(slow.heard('frame')[1].bytes).step).toBe(20);
});

test('people see who is here, and their cursors, values and views', async () => {
  const run = await newRun(server);
  const [editor, viewer] = [await watcher(run), await watcher(run)];
  await viewer.hears('peers', ({ peers }) => peers.length === 2);
  const presence = { cursor: [0.5, 0.25], editing: 'params.dt', view: 'field=phi' };
  editor.say({ type: 'presence', presence });
  expect((await viewer.hears('presence')).changes).toMatchObject([
    { id: editor.socket.id, presence },
  ]);
  const late = await watcher(run);
  expect((await late.hears('peers')).peers[0]).toMatchObject({ presence });
  editor.socket.close();
  await late.hears('peers', ({ peers }) => peers.length === 2);
});

test('a client of another protocol version is told to reload', async () => {
  const socket = dial(server.url, (await newRun(server)).sessionId, { protocol: 2 });
  const [error] = await once(socket, 'connect_error');
  expect(error).toMatchObject({
    message: expect.stringMatching(/reload/),
    data: { code: 'version' },
  });
});

test('malformed messages are refused one by one, and the connection stays', async () => {
  const [run, elsewhere] = [await newRun(server), await newRun(server)];
  const { say, heard, hears, subscribe, socket } = await watcher(run);
  const malformed = [
    null,
    'text',
    Buffer.alloc(8),
    { type: 'nope' },
    { type: 'watch', runId: run.id, afterSeq: -1 },
    { type: 'watch', runId: elsewhere.id, afterSeq: 0 },
    {
      type: 'edit',
      runId: run.id,
      id: 'bad',
      change: { type: 'set', path: '__proto__.x', value: 1 },
    },
    {
      type: 'edit',
      runId: run.id,
      id: 'unstorable',
      change: { type: 'set', path: 'seed', value: '\0' },
    },
    { type: 'presence', presence: { cursor: 'here' } },
  ];
  malformed.forEach(say);
  subscribe('huge', wholeField(8192));
  subscribe('unknown', [{ ...wholeField(8)[0], field: 'nope' }]);
  await eventually(() => heard('refused').length === malformed.length + 2);
  expect(await hears('refused', ({ id }) => id === 'bad')).toMatchObject({ code: 'invalid' });
  expect((await hears('refused', ({ id }) => id === 'unstorable')).message).toMatch(/NUL/);
  subscribe('outside', [{ ...wholeField(0)[0], from: [900, 900, 0], to: [800, 1000, 1] }]);
  subscribe('main');
  await hears('frame', ({ subscription }) => subscription === 'main');
  expect(socket.connected).toBe(true);
  expect(await run.events()).toEqual([]);
});

test.each([
  [
    'floods',
    ({ say }) => Array.from({ length: 5000 }, () => say({ type: 'presence', presence: {} })),
  ],
  ['sends too much at once', ({ say }) => say('x'.repeat(MAX_MESSAGE_BYTES + 1))],
  [
    'stops reading',
    async ({ socket }) => {
      socket.io.engine.transport.ws.pause();
      const { id } = socket;
      const message = { type: 'access-ended', message: 'x'.repeat(2 ** 20) };
      const { rooms } = server.services;
      await eventually(() => {
        for (let count = 0; count < 8; count++) rooms.io.to(id).emit('message', message);
        return !rooms.io.sockets.sockets.has(id);
      });
      socket.io.engine.transport.ws.resume();
    },
  ],
])('a client that %s is dropped, and the others go on', async (_, misbehave) => {
  const run = await newRun(server);
  const [bad, good] = [await watcher(run), await watcher(run)];
  bad.socket.io.reconnection(false);
  await misbehave(bad);
  await eventually(() => !bad.socket.connected);
  await run.edit(DROPLET);
  await good.hears('applied');
  await eventually(() => server.services.rooms.stats.sockets === 1);
});
