import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '../../client/index.ts';
import { sampleCount } from '../../domain/frames/frame.ts';
import { seededRandom } from '../../domain/random.ts';
import { RunLoop } from '../../gpu-workers/run/run-loop.ts';
import { presetSpec } from '../../gpu-workers/run/run-spec.ts';
import { FRAME_INTERVAL_MS } from '../../gpu-workers/worker/frame-pump.ts';
import { freshDataDirectory, removeDirectory } from '../../tests/support/data-directory.ts';
import { eventually } from '../../tests/support/eventually.ts';
import { serveProcess } from '../../tests/support/processes.ts';
import { ADMIN_TOKEN } from '../../tests/support/server.ts';
import { defaultRequest, joinAsViewer, type Arrival } from '../audience.ts';
import type { Benchmark, Measurement } from '../benchmark.ts';
import { median } from '../timing.ts';

const PRESET = 'swirl-droplet';
const SET = { 'grid.cells': [512, 512], stop: {} };
const ROUNDS = 11;
const WARM_UP_MS = 1000;
const ROUND_MS = 2000;
const EDITS = 40;

const rateOf = (marks: { at: number; step: number }[]) =>
  (1000 * (marks.at(-1)!.step - marks[0].step)) / (marks.at(-1)!.at - marks[0].at);

/** A served run. The server, its worker and the viewers all share this machine's cores. */
async function openStage() {
  const data = await freshDataDirectory();
  const server = await serveProcess(data, { env: { PHASEDECK_WORKER_NICE: '' } });
  await server.start();
  const { url } = server;
  const client = createClient({ url, token: ADMIN_TOKEN });
  const { id: sessionId, runId } = await client.createSession({ preset: PRESET, set: SET });
  const request = defaultRequest(presetSpec(PRESET, SET));

  /** Runs with so many viewers for as long as `measure` takes. It gets each viewer's frames. */
  async function watched<Result>(count: number, measure: (seen: Arrival[][]) => Promise<Result>) {
    const seen = Array.from({ length: count }, (): Arrival[] => []);
    const viewers = await Promise.all(
      seen.map((own) => joinAsViewer({ url, sessionId, runId, request }, (it) => own.push(it))),
    );
    await client.controlRun({ runId, action: 'run' });
    await sleep(WARM_UP_MS);
    for (const own of seen) own.length = 0;
    const result = await measure(seen);
    await client.controlRun({ runId, action: 'pause' });
    for (const viewer of viewers) viewer.close();
    return result;
  }

  async function cpuSeconds(): Promise<number> {
    const { body } = await server.api('GET', '/metrics');
    return Number(String(body).match(/^process_cpu_seconds_total (\S+)/m)![1]);
  }

  const close = () => server.stop('SIGTERM').finally(() => removeDirectory(data));
  return { client, runId, request, watched, cpuSeconds, close };
}

type Stage = Awaited<ReturnType<typeof openStage>>;

function round({ watched, cpuSeconds }: Stage, viewers: number) {
  return watched(viewers, async (seen) => {
    const [cpuBefore, start] = [await cpuSeconds(), performance.now()];
    await sleep(ROUND_MS);
    const cpu = (await cpuSeconds()) - cpuBefore;
    const frames = seen.flat().filter(({ at }) => at >= start);
    return {
      stepRate: rateOf(seen[0]),
      frameRate: (1000 * frames.length) / viewers / (performance.now() - start),
      cpuPerFrame: (1e6 * cpu) / frames.length,
      bytes: median(frames.map((frame) => frame.bytes)),
    };
  });
}

/** The same loop with no server, no stored frames and no viewer, as `phasedeck run` has it. */
async function openHeadless() {
  let marks: { at: number; step: number }[] = [];
  const loop = await RunLoop.open(
    { spec: presetSpec(PRESET, SET) },
    {
      checkpointSeconds: Infinity,
      report(report) {
        if (report.type === 'progress') marks.push({ at: performance.now(), step: report.step });
      },
    },
  );
  async function stepRate(): Promise<number> {
    const stopped = loop.run();
    await sleep(WARM_UP_MS / 2);
    marks = [];
    await sleep(ROUND_MS);
    loop.pause();
    await stopped;
    return rateOf(marks);
  }
  return { loop, stepRate };
}

async function requireAgreement({ client, runId }: Stage, loop: RunLoop): Promise<void> {
  const { step, values } = await loop.inspect((simulation) => simulation.sample());
  await client.controlRun({ runId, action: 'run', untilStep: step });
  while ((await client.getRun({ runId })).status !== 'paused') await sleep(50);
  const { diagnostics } = await client.getRun({ runId });
  if (Object.entries(values).some(([name, value]) => diagnostics[name] !== value)) {
    throw new Error(`the served run differs from the headless one at step ${step}`);
  }
}

async function stepRates(stage: Stage): Promise<Measurement[]> {
  const { loop, stepRate } = await openHeadless();
  const rounds: { headless: number; watched: Awaited<ReturnType<typeof round>>[] }[] = [];
  try {
    await stepRate();
    await requireAgreement(stage, loop);
    while (rounds.length < ROUNDS) {
      const headless = await stepRate();
      rounds.push({ headless, watched: [await round(stage, 1), await round(stage, 100)] });
    }
  } finally {
    await loop.dispose();
  }
  const theirs = median(rounds.map((it) => it.headless));
  const [one, hundred] = [0, 1].map((index) => (key: keyof (typeof rounds)[0]['watched'][0]) => {
    return median(rounds.map((it) => it.watched[index][key]));
  });
  const rateRow = (who: string, of: typeof one, atLeast: number): Measurement => ({
    ...ratioOf(of('stepRate'), theirs),
    work: `Step rate at 512² with ${who}`,
    against: 'the same run headless',
    unit: 'steps/s',
    must: { atLeast },
    note: `${of('frameRate').toFixed(1)} frames a second each; server and viewers share the cores`,
  });
  const coreShare = (hundred('cpuPerFrame') * (1000 / FRAME_INTERVAL_MS)) / 1e6;
  return [
    rateRow('1 viewer', one, 0.9),
    rateRow('100 viewers', hundred, 0.6),
    {
      ...ratioOf(one('bytes'), 4 * sampleCount(stage.request[0])),
      work: 'Bytes per frame at the default view',
      against: 'the float32 field at that size',
      unit: 'bytes',
      must: { atMost: 1 / 6 },
    },
    {
      ...ratioOf(hundred('cpuPerFrame'), one('cpuPerFrame')),
      work: 'Server CPU time per delivered frame, 100 viewers',
      against: 'the same with 1 viewer',
      unit: 'µs',
      note: `an estimate, not a measurement: one core serves ${Math.round(0.01 / coreShare) * 100} viewers at 10 frames a second`,
    },
  ];
}

async function editLatency({ watched, client, runId }: Stage): Promise<Measurement> {
  const random = seededRandom(1);
  const delays = await watched(20, async (seen) => {
    const edits: { at: number; seq: number }[] = [];
    while (edits.length < EDITS) {
      const at = performance.now();
      const value = `${0.19 + 0.01 * random()}*h^2`;
      const { seq } = await client.createEdit({ runId, type: 'set', path: 'params.dt', value });
      edits.push({ at, seq });
      await eventually(() => seen.every((frames) => frames.some((it) => it.seq >= seq)));
      // So that edits fall anywhere between two ticks.
      await sleep(FRAME_INTERVAL_MS * random());
    }
    return edits.flatMap(({ at, seq }) =>
      seen.map((frames) => frames.find((it) => it.seq >= seq)!.at - at),
    );
  });
  const percentile = delays.toSorted((a, b) => a - b)[Math.ceil(0.95 * delays.length) - 1];
  return {
    ...ratioOf(percentile, FRAME_INTERVAL_MS),
    work: 'From an edit to the first frame that shows it, 95th percentile, 20 viewers',
    against: 'the frame interval',
    unit: 'ms',
    must: { atMost: 3 },
    note: `median ${Math.round(median(delays))} ms over ${EDITS} edits`,
  };
}

function ratioOf(ours: number, theirs: number) {
  return { ours, theirs, ratio: ours / theirs };
}

const viewers: Benchmark = {
  name: 'viewers/streaming',
  async run() {
    const stage = await openStage();
    try {
      return [...(await stepRates(stage)), await editLatency(stage)];
    } finally {
      await stage.close();
    }
  },
};

export default [viewers];
