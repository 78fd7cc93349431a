import { existsSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seededRandom } from '../../domain/random.ts';
import { phasedeck } from '../support/cli.ts';
import { removeDirectory, temporaryDirectory } from '../support/data-directory.ts';
import { childrenOf, isAlive, serveProcess, workerRunning } from '../support/processes.ts';
import { eventually } from '../support/eventually.ts';
import { DROPLET, newRun } from '../support/runs.ts';
import { expectIntact, SLOWED } from './intact.ts';

const data = temporaryDirectory();
const random = seededRandom(8);
let server;

beforeAll(async () => {
  const env = { ...SLOWED, PHASEDECK_CHECKPOINT_SECONDS: '0.05', PHASEDECK_SLOTS: '1' };
  server = await serveProcess(data, { env });
});
afterAll(() => server.stop().finally(() => removeDirectory(data)));

async function killServer() {
  const workers = childrenOf(server.pid);
  await server.stop('SIGKILL');
  await eventually(() => !workers.some(isAlive), 'the orphans to end');
}

/** Resolves as the server begins to write a checkpoint or a frame. */
function whileWriting() {
  return new Promise<void>((resolve) => {
    const watcher = watch(join(data, 'blobs/scratch'), () => resolve(watcher.close()));
  });
}

test('a first start that is killed half way leaves a directory that opens', async () => {
  const draft = join(data, 'database.new');
  server.launch();
  await eventually(() => readdirSync(draft).length > 0);
  await killServer();
  expect(existsSync(join(data, 'database'))).toBe(false);
  await server.start();
  expect((await server.api('GET', '/healthz')).status).toBe(200);
}, 600_000);

test('a second server on the same directory refuses, naming the first', async () => {
  const { status, stderr } = await phasedeck('serve', '--port', '0', '--data', data, '--no-pages');
  expect(status).toBe(2);
  expect(stderr).toContain(`already in use by process ${server.pid}`);
  expect((await server.api('GET', '/readyz')).status).toBe(200);
});

test('nothing is lost when the worker, the server or both are killed', async () => {
  const run = await newRun(server);
  const comments = `/api/sessions/${run.sessionId}/comments`;
  const target = 10 ** 9;
  await run.control('run', target);
  const rounds = [
    { victims: ['worker'], moment: () => delay(200 * random()) },
    { victims: ['server'], moment: whileWriting },
    { victims: ['worker'], moment: whileWriting },
    { victims: ['worker', 'server'], moment: () => delay(200 * random()) },
    { victims: ['server'], moment: () => {} },
  ];
  for (const [round, { victims, moment }] of rounds.entries()) {
    await run.progresses();
    const worker = await workerRunning(server, run.id);
    const comment = { runId: run.id, step: 0, text: `round ${round}` };
    expect((await server.api('POST', comments, comment)).status).toBe(200);
    await run.edit({ ...DROPLET, id: `stroke ${round}`, points: [[random(), random()]] });
    await run.edit({ id: `set ${round}`, type: 'set', path: 'velocity.u', value: `${random()}*y` });
    await moment();
    if (victims.includes('worker')) process.kill(worker, 'SIGKILL');
    if (victims.includes('server')) await killServer().then(() => server.start());
  }

  expect(await run.progresses()).toMatchObject({ untilStep: target });
  const ids = rounds.flatMap((_, round) => [`stroke ${round}`, `set ${round}`]);
  expect((await run.edits()).map((edit) => edit.id)).toEqual(ids);
  const stored = JSON.stringify((await server.api('GET', comments)).body);
  for (const round of rounds.keys()) expect(stored).toContain(`round ${round}`);
  await expectIntact(run);
}, 600_000);

test('SIGTERM checkpoints what is running, which resumes at the next start', async () => {
  const run = await newRun(server);
  await run.control('run');
  await run.progresses();
  await server.stop('SIGTERM');
  expect(server.child.exitCode).toBe(0);
  await server.start();
  await run.progresses();
  expect((await run.events()).map((event) => event.kind)).toEqual(['started']);
  await expectIntact(run);
});
