import type { Series } from '../domain/api/results.ts';
import type { Sample } from '../domain/run-plan.ts';
import type { LiveSample } from '../domain/runs.ts';
import { bucketWidth, SeriesBuckets } from '../domain/series/buckets.ts';
import type { sampleChunks } from './schema/runs.ts';

export const SAMPLES_PER_CHUNK = 1024;
const SUMMARY_BUCKETS = 16;
/** Fewer samples are read as quickly as their summary would be. */
const LEAST_SUMMARISED = 128;

export type Chunk = Omit<typeof sampleChunks.$inferSelect, 'runId'>;

/** An edit may change which diagnostics a run has, and a chunk has one set of them. */
export function toChunks(samples: LiveSample[]): Chunk[] {
  const groups: LiveSample[][] = [];
  let groupNames;
  for (const sample of samples) {
    const names = Object.keys(sample.values).join();
    if (names !== groupNames || groups.at(-1)!.length === SAMPLES_PER_CHUNK) groups.push([]);
    groups.at(-1)!.push(sample);
    groupNames = names;
  }
  return groups.map(pack);
}

function pack(samples: LiveSample[]): Chunk {
  const names = Object.keys(samples[0].values);
  const numbers = new Float64Array(samples.length * (names.length + 2));
  let at = 0;
  for (const { step, time, values } of samples) {
    numbers[at++] = step;
    numbers[at++] = time;
    for (const name of names) numbers[at++] = values[name] ?? NaN;
  }
  const [firstStep, lastStep, count] = [samples[0].step, samples.at(-1)!.step, samples.length];
  const chunk = { firstStep, lastStep, count, names, data: Buffer.from(numbers.buffer) };
  return { ...chunk, summary: count < LEAST_SUMMARISED ? null : summaryOf(samplesIn(chunk)) };
}

function summaryOf(samples: Sample[]): Series {
  const width = bucketWidth(samples[0].step, samples.at(-1)!.step, SUMMARY_BUCKETS);
  const buckets = new SeriesBuckets(SUMMARY_BUCKETS, width);
  for (const sample of samples) buckets.add(sample);
  return buckets.series;
}

export function samplesIn({ count, names, data }: Pick<Chunk, 'count' | 'names' | 'data'>) {
  const numbers = new Float64Array(new Uint8Array(data).buffer);
  return Array.from({ length: count }, (_, row): Sample => {
    let at = row * (names.length + 2);
    const sample: Sample = { step: numbers[at++], time: numbers[at++], values: {} };
    for (const name of names) sample.values[name] = numbers[at++];
    return sample;
  });
}
