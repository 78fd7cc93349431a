import { afterAll, beforeAll, expect, test } from 'vitest';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { MESSAGE_EVENT } from '../../domain/protocol.ts';
import { RunReplica } from '../../domain/sync/run-replica.ts';
import { phasedeck } from '../support/cli.ts';
import { startCluster } from '../support/cluster.ts';
import { childrenOf, workerRunning } from '../support/processes.ts';
import { eventually } from '../support/eventually.ts';
import { DROPLET, newRun, runOn } from '../support/runs.ts';
import { dial, visit, wholeField } from '../support/sockets.ts';
import { expectIntact, SLOWED } from './intact.ts';

let cluster;

beforeAll(async () => (cluster = await startCluster({ workerEnv: SLOWED })));
afterAll(() => cluster?.close());

/** The index of the web node whose worker is stepping the run. */
async function hostOf(run) {
  const pid = await workerRunning(cluster.nodes[0], run.id);
  return cluster.workers.findIndex((worker) => childrenOf(worker.pid).includes(pid));
}

async function startedRun() {
  const run = await newRun(cluster.nodes[0]);
  await run.control('run');
  await run.progresses();
  return run;
}

/** A page's copy of the run, which reconnects and resyncs by itself. */
async function follow(node, run) {
  const socket = dial(node.url, run.sessionId);
  const replica = new RunReplica(run.id, { send: socket.say });
  socket.on(MESSAGE_EVENT, (it) =>
    it.type === 'welcome' ? replica.connected() : replica.receive(it),
  );
  const ticks = setInterval(() => socket.connected && replica.tick(), 500);
  await eventually(() => replica.view);
  return { replica, close: () => (clearInterval(ticks), socket.close()) };
}

test('the node without the worker serves frames, edits, peers and fields', async () => {
  const started = await startedRun();
  const host = await hostOf(started);
  const [near, far] = [cluster.nodes[host], cluster.nodes[1 - host]];
  const run = runOn(far, started.id);
  const visitors = await Promise.all([near, far].map(({ url }) => visit(url, started.sessionId)));
  const [there, here] = visitors;
  there.say({ type: 'watch', runId: run.id, afterSeq: 0 });
  await there.hears('snapshot');
  await run.control('pause');

  here.say({ type: 'edit', runId: run.id, id: 'far', change: DROPLET });
  await there.hears('applied');
  here.say({ type: 'subscribe', subscription: 'a', runId: run.id, request: wholeField(32) });
  expect(decodeFrame((await here.hears('frame')).bytes).seq).toBe(1);
  await there.hears('peers', ({ peers }) => peers.length === 2);
  expect(await run.field()).toEqual(await runOn(near, run.id).field());
  for (const { socket } of visitors) socket.close();
});

test('runs go on, and the queue is rebuilt, when Redis comes back empty', async () => {
  const runs = [await startedRun(), await startedRun(), await newRun(cluster.nodes[1])];
  const [run, other, waiting] = runs;
  expect(await waiting.control('run')).toMatchObject({ status: 'queued', queuePosition: 1 });
  const page = await follow(cluster.nodes[1 - (await hostOf(run))], run);

  await cluster.redis.stop();
  await run.edit(DROPLET);
  await run.applied();
  await cluster.redis.start();
  await eventually(() => page.replica.view.edits[0]?.step != null);
  await other.control('pause');
  await waiting.progresses();
  await waiting.control('pause');
  await expectIntact(run);
  page.close();
});

test('a run and an edit made meanwhile survive a restart of PostgreSQL', async () => {
  const run = await startedRun();
  const page = await follow(cluster.nodes[1], run);
  await cluster.postgres.stop();
  const stored = page.replica.edit(DROPLET);
  await eventually(async () => (await cluster.nodes[0].api('GET', '/readyz')).status === 503);
  await cluster.postgres.start();
  expect(await stored).toMatchObject({ seq: 1 });
  await run.progresses();
  await expectIntact(run);
  page.close();
});

test("a killed web node's run moves to the other, and its clients come back", async () => {
  const started = await startedRun();
  const host = await hostOf(started);
  const run = runOn(cluster.nodes[1 - host], started.id);
  const page = await follow(cluster.nodes[host], started);
  await cluster.nodes[host].stop('SIGKILL');
  await run.edit(DROPLET);
  await run.applied();
  await run.progresses();
  await expectIntact(run);
  await cluster.nodes[host].start();
  await eventually(() => page.replica.view.edits.length === 1);
  page.close();
});

test('a worker with a wrong token is told so', async () => {
  const env = { PHASEDECK_WORKER_TOKEN: 'pdw_wrong' };
  const { status, stderr } = await phasedeck('worker', '--server', cluster.nodes[0].url, env);
  expect(status).toBe(2);
  expect(stderr).toContain('refused the worker token');
});

test('SIGTERM hands a run over, to a worker that can hold it, and a new adapter is noted', async () => {
  const run = await startedRun();
  const { url } = cluster.nodes[0];
  await cluster.addWorker(url, { args: ['--memory', '1KiB'] }).start();
  await Promise.all(cluster.workers.map((worker) => worker.stop('SIGTERM')));
  const { adapter } = await run.until(({ reason }) => reason?.includes('too large'));

  const other = /llvmpipe/i.test(adapter.name) ? 'swiftshader' : 'llvmpipe';
  await cluster.addWorker(url, { env: { PHASEDECK_ADAPTER: other } }).start();
  await run.progresses();
  const events = await run.events();
  expect(events.map((event) => event.kind)).toEqual(['started', 'moved']);
  expect(events[1].message).toContain('no longer bit-exact');
});
