// The child process of `superviseJob`.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '../../domain/errors.ts';
import { formatNumber } from '../../domain/format-number.ts';
import { seriesCsvHeader, seriesCsvRow } from '../../domain/formats/series-csv.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { stepsLeft, type Position, type Sample } from '../../domain/run-plan.ts';
import { filesIn } from '../../domain/spec/values.ts';
import { writeResultFiles } from '../../gpu-workers/exports/result-files.ts';
import { RunLoop, type RunReport } from '../../gpu-workers/run/run-loop.ts';
import type { Simulation } from '../../gpu-workers/run/simulation.ts';
import { writeExtraFiles } from './extra-files.ts';
import { UPLOADS_FOLDER, type Job, type JobMessage, type Summary } from './job.ts';
import { replayLog } from './replay-log.ts';
import { TimeSeries } from './time-series.ts';

const PROGRESS_INTERVAL_MS = 100;

const send = (message: JobMessage) => process.send?.(message);
let progressAt = 0;

function progress(fraction: number | undefined, text: string): void {
  if (performance.now() - progressAt < PROGRESS_INTERVAL_MS) return;
  progressAt = performance.now();
  send({ type: 'progress', text, fraction });
}

async function compute(job: Job): Promise<Summary> {
  const { spec, files, out } = job;
  const { timeStep, diagnostics } = describeSpec(spec);
  const samples: Sample[] = [];
  const timeSeries = job.exports.formats.includes('pvd') ? new TimeSeries(out) : undefined;
  let running: Simulation | undefined = undefined;
  let startedAt = Infinity;
  let sampledAt = 0;

  function showStep({ step, time }: Position): void {
    const left = stepsLeft(spec, timeStep, { step, time });
    const rate = step / ((performance.now() - startedAt) / 1000);
    const text = `step ${step}, time ${formatNumber(time)}, ${formatNumber(rate, 3)} steps/s`;
    if (left === Infinity) progress(undefined, text);
    else progress(step / (step + left), `${text}, ${Math.ceil(left / rate)} s left`);
  }

  async function report(event: RunReport): Promise<void> {
    if (event.type === 'progress') showStep(event);
    if (event.type !== 'sample' || event.diverged) return;
    samples.push(event);
    if (running) await timeSeries?.offer(running);
    sampledAt = performance.now() - (timeSeries?.milliseconds ?? 0);
  }

  const readFile = async ({ sha256 }: { sha256: string }) => files[sha256];
  const loop = await RunLoop.open({ spec }, { readFile, progress, report });
  await writeInputs(job);
  process.on('SIGINT', () => loop.pause());
  running = await loop.inspect((simulation) => simulation);
  await timeSeries?.offer(running);
  startedAt = performance.now() - (timeSeries?.milliseconds ?? 0);
  const { status, reason, step, time } = await (job.log ? replayLog(loop, job.log) : loop.run());

  return loop.inspect(async (simulation) => {
    const summary: Summary = {
      status,
      reason,
      steps: step,
      time,
      adapter: simulation.gpu.adapter.name,
      seconds: Math.max(0, sampledAt - startedAt) / 1000,
      diagnostics: samples.at(-1)?.values ?? {},
    };
    const names = diagnostics.map(({ name }) => name);
    const rows = samples.map((sample) => seriesCsvRow(sample, names));
    const csv = [seriesCsvHeader(names), ...rows].join('');
    await writeFile(join(out, 'series.csv'), csv);
    await writeJson(join(out, 'summary.json'), summary);
    await writeResultFiles(simulation, out, { ...job.exports, progress });
    await writeExtraFiles(job, simulation, { samples, csv });
    await timeSeries?.add(simulation);
    const findings = await simulation.report();
    if (findings) await writeJson(join(out, 'report.json'), findings);
    for (const { level, message, path, suggestion } of findings?.notices ?? []) {
      const offer =
        suggestion === undefined ? '' : ` (--set ${path}=${JSON.stringify(suggestion)})`;
      if (level === 'warning') send({ type: 'warning', message: message + offer });
    }
    return summary;
  });
}

/** Before the run, so that a folder that cannot be written costs no computing. */
async function writeInputs({ spec, files, out }: Job): Promise<void> {
  try {
    await mkdir(out, { recursive: true });
    await writeJson(join(out, 'spec.json'), spec);
    for (const { sha256 } of filesIn(spec)) {
      await mkdir(join(out, UPLOADS_FOLDER), { recursive: true });
      await writeFile(join(out, UPLOADS_FOLDER, sha256), files[sha256]);
    }
  } catch (error) {
    throw new InputError(`--out: cannot write to ${out}: ${messageOf(error)}`);
  }
}

function writeJson(path: string, value: unknown): Promise<void> {
  return writeFile(path, `${JSON.stringify(value, null, 2)}\n`);
}

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.once('message', (job: Job) =>
  compute(job).then(
    (summary) => send({ type: 'done', summary }),
    (error) =>
      send({ type: 'error', message: messageOf(error), isBadInput: error instanceof InputError }),
  ),
);
