import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { InputError } from '../../domain/errors.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import { seededRandom } from '../../domain/random.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { RunReplica } from '../../domain/sync/run-replica.ts';
import { RunRoom } from '../../domain/sync/run-room.ts';

const runId = 'run';
const SPEC = parseSpec(presetNamed('two-droplets').spec);

/** A room in memory, with clients behind a network that delays, repeats and drops. */
function world(seed, { clients = 3, loss = 0.25 } = {}) {
  const random = seededRandom(seed);
  const log = { spec: SPEC, edits: [], appliedSeq: 0, revision: 0 };
  const inFlight = [];
  const net = { loss };
  const state = () => {
    const { appliedSeq, revision, edits } = log;
    return { id: runId, seq: edits.length, appliedSeq, revision };
  };
  function post(deliver, message) {
    const copy = structuredClone(message);
    if (random() >= net.loss) inFlight.push(() => deliver(structuredClone(copy)));
    if (random() < net.loss) inFlight.push(() => deliver(structuredClone(copy)));
  }
  const tell = (client, message) => post((it) => client.replica.receive(it), message);
  const broadcast = (message) => people.forEach((client) => tell(client, message));

  const room = new RunRoom({
    broadcast: (_runId, message) => broadcast(message),
    withLog: (_runId, work) =>
      work({
        state: state(),
        spec: log.spec,
        editWithId: async (id) => log.edits.find((edit) => edit.id === id),
        editsAfter: async (seq) => log.edits.slice(seq),
        async append(edit, spec) {
          Object.assign(log, { spec, edits: [...log.edits, edit], revision: log.revision + 1 });
        },
      }),
  });
  async function serve(client, message) {
    if (message.type === 'watch') return tell(client, await room.snapshot(message));
    const { id, change } = message;
    try {
      tell(client, { type: 'edit', runId, edit: await room.submit(runId, id, change, client) });
    } catch ({ message, problems }) {
      tell(client, { type: 'refused', code: 'invalid', runId, id, message, problems });
    }
  }
  const people = Array.from({ length: clients }, (_, index) => {
    let count = 0;
    const client = { id: `person ${index}`, name: `Person ${index}`, overwritten: [] };
    const replica = new RunReplica(runId, {
      send: (message) => post((it) => serve(client, it), message),
      newId: () => `${index}:${count++}`,
      onOverwritten: (earlier, later) => client.overwritten.push([earlier.value, later.value]),
    });
    return Object.assign(client, { replica });
  });

  const deliverOne = () => inFlight.splice(Math.floor(random() * inFlight.length), 1)[0]?.();
  function applyOne() {
    const edit = log.edits[log.appliedSeq];
    if (!edit) return;
    edit.step = ++log.revision;
    broadcast({ type: 'applied', runId, seq: ++log.appliedSeq, step: edit.step });
  }
  /** Still lossy, but with nobody editing. */
  async function settle() {
    for (let round = 0; round < 60; round++) {
      while (log.appliedSeq < log.edits.length) applyOne();
      broadcast({ type: 'state', state: state() });
      for (const { replica } of people) replica.tick();
      while (inFlight.length > 0) await deliverOne();
    }
    await nextTurn();
  }
  return { random, log, people, deliverOne, applyOne, settle };
}

function randomChange(random) {
  const set = (path, value) => ({ type: 'set', path, value });
  const sphere = { shape: 'sphere', centre: [random(), 0], radius: 0.1 };
  const changes = [
    set('params.epsilon', `${(1.2 + random()).toFixed(2)}*h`),
    set('params.dt', `${(0.1 + 0.1 * random()).toFixed(3)}*h^2`),
    set('stop.steps', Math.floor(1000 * random())),
    // Whether these are allowed depends on what others have done to the list meanwhile.
    set('stop.when', [{ diagnostic: 'area', is: 'above', value: random() }]),
    set('stop.when.0.value', random()),
    set('stop.when.0', null),
    { type: 'stroke', brush: 'add', points: [sphere.centre], radius: sphere.radius },
  ];
  return changes[Math.floor(random() * changes.length)];
}

test.each(Array.from({ length: 12 }, (_, seed) => seed))(
  'clients converge, seed %i',
  async (seed) => {
    const { random, log, people, deliverOne, applyOne, settle } = world(seed);
    await settle();
    const outcomes = [];
    for (let turn = 0; turn < 300; turn++) {
      const { replica } = people[Math.floor(random() * people.length)];
      const dice = random();
      if (dice < 0.12) outcomes.push(replica.edit(randomChange(random)).catch((error) => error));
      else if (dice < 0.22) replica.tick();
      else if (dice < 0.24) replica.connected();
      else if (dice < 0.3) applyOne();
      else await deliverOne();
    }
    await settle();

    expect(log.edits.length).toBeGreaterThan(10);
    for (const { replica } of people) {
      expect(replica.view).toMatchObject({ pending: [], edits: log.edits });
      expect(replica.view.spec).toEqual(log.spec);
    }
    const ids = log.edits.map((edit) => edit.id);
    expect(new Set(ids).size).toBe(ids.length);
    for (const outcome of await Promise.all(outcomes)) {
      if (!(outcome instanceof InputError)) expect(ids[outcome.seq - 1]).toBe(outcome.id);
    }
  },
);

test('on one value the later edit wins and both authors hear of it; others both stand', async () => {
  const { log, people, settle } = world(1, { clients: 2, loss: 0 });
  await settle();
  const set = ({ replica }, path, value) => void replica.edit({ type: 'set', path, value });
  set(people[0], 'stop.steps', 1);
  set(people[1], 'stop.steps', 2);
  set(people[0], 'stop.time', 3);
  set(people[1], 'sampleEvery', 4);
  expect(people[0].replica.view.spec.stop).toEqual({ steps: 1, time: 3 });
  await settle();

  const [lost, won] = log.edits.filter((it) => it.path === 'stop.steps').map((it) => it.value);
  expect(log.spec).toMatchObject({ stop: { steps: won, time: 3 }, sampleEvery: 4 });
  for (const { overwritten } of people) expect(overwritten).toEqual([[lost, won]]);
});
