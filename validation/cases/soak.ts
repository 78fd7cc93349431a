import { setTimeout as sleep } from 'node:timers/promises';
import { defaultRequest, joinAsViewer } from '../../bench/audience.ts';
import { median } from '../../bench/timing.ts';
import { createClient } from '../../client/index.ts';
import { seededRandom } from '../../domain/random.ts';
import { freshDataDirectory, removeDirectory } from '../../tests/support/data-directory.ts';
import { childrenOf, residentBytes, serveProcess } from '../../tests/support/processes.ts';
import { ADMIN_TOKEN } from '../../tests/support/server.ts';
import type { Check, ValidationCase } from '../check.ts';

const MINUTES = Number(process.env.PHASEDECK_SOAK_MINUTES || 30);
const VIEWERS = 10;
const TURN_MS = 1000;
const TURNS_PER_REPLAY = 30;
const MEBIBYTE = 2 ** 20;
const ALLOWED_GROWTH = 1.1;

interface Reading {
  minute: number;
  server: number;
  workers: number;
}

type Server = Awaited<ReturnType<typeof serveProcess>>;

/** One run under a team's use: viewers come and go, pan and edit, and now and then fork. */
async function soak(server: Server) {
  const { url } = server;
  const random = seededRandom(1);
  const client = createClient({ url, token: ADMIN_TOKEN });
  const plan = { preset: 'swirl-droplet', set: { stop: {} } };
  const { id: sessionId, runId } = await client.createSession(plan);
  const [patch] = defaultRequest((await client.getRun({ runId })).spec);
  const join = () => {
    const from: typeof patch.from = [Math.floor(32 * random()), 0, 0];
    return joinAsViewer({ url, sessionId, runId, request: [{ ...patch, from }] });
  };
  async function revisit(): Promise<void> {
    const step = (await client.getRun({ runId })).step;
    const fork = await client.forkRun({ runId, step });
    await client.controlRun({ runId: fork.id, action: 'step' });
    await client.fieldNpy({ runId, name: patch.field, step });
    await client.getSeries({ runId });
    await client.deleteRun({ runId: fork.id });
  }

  const viewers = await Promise.all(Array.from({ length: VIEWERS }, join));
  await client.controlRun({ runId, action: 'run' });
  const readings: Reading[] = [];
  const start = performance.now();
  try {
    for (let turn = 1, minute = 0; minute < MINUTES; turn++) {
      viewers.shift()!.close();
      viewers.push(await join());
      for (const it of viewers) it.say({ type: 'presence', presence: { cursor: [random(), 0] } });
      const value = `${0.15 + 0.05 * random()}*h^2`;
      await client.createEdit({ runId, type: 'set', path: 'params.dt', value });
      if (turn % TURNS_PER_REPLAY === 0) await revisit();
      await sleep(TURN_MS);
      minute = (performance.now() - start) / 60_000;
      const workers = childrenOf(server.pid).reduce((sum, pid) => sum + residentBytes(pid), 0);
      readings.push({ minute, server: residentBytes(server.pid), workers });
    }
  } finally {
    for (const viewer of viewers) viewer.close();
  }
  const { events } = await client.listEvents({ runId });
  return { readings, interruptions: events.filter(({ kind }) => kind !== 'started').length };
}

/** The first third is left out: caches and compiled code are still filling. */
function growth(readings: Reading[], part: 'server' | 'workers'): number {
  const sixth = (index: number) =>
    readings.filter(({ minute }) => Math.floor((6 * minute) / MINUTES) === index);
  const [early, late] = [2, 5].map((index) => median(sixth(index).map((it) => it[part])));
  return late / early;
}

const PARTS = ['server', 'workers'] as const;

const memory: ValidationCase = {
  name: 'server/soak',
  async run() {
    if (process.platform !== 'linux') return { skipped: 'it reads memory use from /proc' };
    const data = await freshDataDirectory();
    const server = await serveProcess(data);
    const { readings, interruptions } = await server
      .start()
      .then(() => soak(server))
      .finally(() => server.stop('SIGTERM').then(() => removeDirectory(data)));

    const setUp = `${MINUTES} minutes at 128² with ${VIEWERS} viewers, edits and forks`;
    const checks: Check[] = PARTS.map((part) => ({
      case: setUp,
      quantity: `resident memory of the ${part}, last sixth over third sixth`,
      ours: growth(readings, part),
      expected: { max: ALLOWED_GROWTH },
    }));
    checks.push({ case: setUp, quantity: 'interruptions', ours: interruptions, expected: 0 });
    const shown = readings.filter((_, index) => index % 5 === 0);
    const series = PARTS.map((part) => ({
      label: part,
      x: shown.map((it) => it.minute),
      y: shown.map((it) => it[part] / MEBIBYTE),
    }));
    const axes = { x: { label: 'minutes' }, y: { label: 'MiB' } };
    return { checks, plots: [{ name: 'soak', title: 'Resident memory', ...axes, series }] };
  },
};

export default [memory];
