import { readNpy } from '../../domain/formats/npy.ts';
import { changeOf } from '../../domain/runs.ts';
import { eventually } from './eventually.ts';

/** A few milliseconds a sample, and no end. */
export const SMALL = {
  preset: 'swirl-droplet',
  set: { 'grid.cells': [32, 32], stop: {}, sampleEvery: 10 },
};

export const smallWith = (set) => ({ ...SMALL, set: { ...SMALL.set, ...set } });

export const DROPLET = { type: 'stroke', brush: 'add', points: [[0.3, 0.3]], radius: 0.1 };

/** One run, through the HTTP API of anything that has an `api`. */
export function runOn(server, id, sessionId?) {
  const request = (method, path, body?) => server.api(method, `/api/runs/${id}${path}`, body);
  async function call(method, path, body?) {
    const answer = await request(method, path, body);
    if (answer.status >= 300) throw new Error(`${answer.status}: ${answer.body.message}`);
    return answer.body;
  }
  const run = {
    id,
    sessionId,
    request,
    get: (path = '') => call('GET', path),
    control: (action, untilStep?) => call('POST', '/control', { action, untilStep }),
    edit: (change) => call('POST', '/edits', change),
    set: (path, value) => run.edit({ type: 'set', path, value }),
    edits: async () => (await run.get('/edits')).edits,
    events: async () => (await run.get('/events')).events,
    fork: async (step, set?) =>
      runOn(server, (await call('POST', '/forks', { step, set })).id, sessionId),
    field: async (step?) =>
      readNpy(await run.get(`/fields/phi.npy${step === undefined ? '' : `?step=${step}`}`)).values,
    until: (condition) =>
      eventually(async () => {
        const state = await run.get();
        if (condition(state)) return state;
        throw new Error(`it is ${state.status} at step ${state.step}: ${state.reason}`);
      }, String(condition)),
    applied: () => run.until((state) => state.appliedSeq === state.seq),
    async runTo(step) {
      await run.control('run', step);
      return run.until((state) => state.status === 'paused' && state.step === step);
    },
    /** Waits until it has got further than it is now. */
    async progresses() {
      const { step } = await run.until(() => true);
      return run.until((state) => state.status === 'running' && state.step > step);
    },
    async samples() {
      const [header, ...lines] = String(await run.get('/series.csv'))
        .trim()
        .split('\n');
      const names = header.split(',');
      return lines.map((line) =>
        Object.fromEntries(line.split(',').map((cell, index) => [names[index], Number(cell)])),
      );
    },
  };
  return run;
}

export async function newRun(server, body: object = SMALL) {
  const answer = await server.api('POST', '/api/sessions', body);
  if (answer.status >= 300) throw new Error(`${answer.status}: ${answer.body.message}`);
  return runOn(server, answer.body.runId, answer.body.id);
}

/** What the spec and edits give when stepped through in this process, with no server at all. */
export async function uninterrupted(spec, edits, lastStep) {
  const { Simulation } = await import('../../gpu-workers/run/simulation.ts');
  const simulation = await Simulation.create(spec);
  const samples: object[] = [];
  try {
    for (let step = 0; ; step++) {
      if (step % spec.sampleEvery === 0 || step === lastStep) {
        const { values, time } = await simulation.sample();
        samples.push({ step, time, ...values });
      }
      if (step === lastStep) return { samples, field: await simulation.readField('phi') };
      for (const edit of edits) if (edit.step === step) await simulation.apply(changeOf(edit));
      await simulation.advance(1);
    }
  } finally {
    simulation.dispose();
  }
}
