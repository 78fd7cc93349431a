import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, asc, between, desc, eq, gte, lt, lte, sql } from 'drizzle-orm';
import type { Sample } from '../domain/run-plan.ts';
import type { LiveSample } from '../domain/runs.ts';
import type { Database } from './connection.ts';
import { sampleChunks } from './schema/runs.ts';

// Samples arrive a few at a time. Small chunks are merged, so that long curves are few rows.
const SAMPLES_PER_CHUNK = 1024;
const LOOSE_CHUNKS = 64;
const CHUNKS_PER_PAGE = 32;

type Chunk = typeof sampleChunks.$inferSelect;
const { firstStep, lastStep } = sampleChunks;
const ofRun = (runId: string) => eq(sampleChunks.runId, runId);

function pack(runId: string, samples: LiveSample[]): Chunk {
  const names = Object.keys(samples[0].values);
  const numbers = Float64Array.from(
    samples.flatMap(({ step, time, values }) => [
      step,
      time,
      ...names.map((name) => values[name] ?? NaN),
    ]),
  );
  const range = { firstStep: samples[0].step, lastStep: samples.at(-1)!.step };
  return { runId, ...range, count: samples.length, names, data: Buffer.from(numbers.buffer) };
}

function unpack({ count, names, data }: Chunk): Sample[] {
  const numbers = new Float64Array(new Uint8Array(data).buffer);
  return Array.from({ length: count }, (_, row) => {
    let at = row * (names.length + 2);
    const sample: Sample = { step: numbers[at++], time: numbers[at++], values: {} };
    for (const name of names) sample.values[name] = numbers[at++];
    return sample;
  });
}

/** An edit may change which diagnostics a run has, and a chunk has one set of them. */
function split(samples: LiveSample[]): LiveSample[][] {
  const groups: LiveSample[][] = [];
  let groupNames;
  for (const sample of samples) {
    const names = Object.keys(sample.values).join();
    if (names !== groupNames || groups.at(-1)!.length === SAMPLES_PER_CHUNK) groups.push([]);
    groups.at(-1)!.push(sample);
    groupNames = names;
  }
  return groups;
}

/** The samples must be in order, and after those already stored. */
export async function appendSamples(tx: Database, runId: string, samples: LiveSample[]) {
  for (const [index, group] of split(samples).entries()) {
    // PGlite never yields by itself, and an imported run may have a thousand chunks.
    if (index > 0) await nextTurn();
    await tx.insert(sampleChunks).values(pack(runId, group));
  }
}

/** Merges the run's newest chunks, once many small ones have gathered. */
export async function compactSamples(tx: Database, runId: string): Promise<void> {
  const newest = await tx
    .select({ firstStep, count: sampleChunks.count })
    .from(sampleChunks)
    .where(ofRun(runId))
    .orderBy(desc(firstStep))
    .limit(4 * LOOSE_CHUNKS);
  const full = newest.findIndex((chunk) => chunk.count >= SAMPLES_PER_CHUNK);
  const loose = full < 0 ? newest : newest.slice(0, full);
  if (loose.length < LOOSE_CHUNKS) return;
  const chunks = await tx
    .delete(sampleChunks)
    .where(and(ofRun(runId), gte(firstStep, loose.at(-1)!.firstStep)))
    .returning();
  await appendSamples(tx, runId, chunks.sort((a, b) => a.firstStep - b.firstStep).flatMap(unpack));
}

/** The samples from one step to another, inclusive, in pages that each leave others a turn. */
export async function* readSamples(
  db: Database,
  runId: string,
  { from = 0, to = Number.MAX_SAFE_INTEGER } = {},
): AsyncGenerator<Sample[]> {
  for (let next = from; next <= to; await nextTurn()) {
    // Found by step and not by row, because chunks may be merged between two pages.
    const start = sql`coalesce((select max(${firstStep}) from ${sampleChunks}
      where ${ofRun(runId)} and ${lte(firstStep, next)}), 0)`;
    const chunks = await db
      .select()
      .from(sampleChunks)
      .where(and(ofRun(runId), between(firstStep, start, to), gte(lastStep, next)))
      .orderBy(asc(firstStep))
      .limit(CHUNKS_PER_PAGE);
    if (chunks.length === 0) return;
    yield chunks.flatMap(unpack).filter(({ step }) => step >= next && step <= to);
    next = chunks.at(-1)!.lastStep + 1;
  }
}

/** Every diagnostic that the run has ever had. */
export async function diagnosticNames(db: Database, runId: string): Promise<string[]> {
  const sets = await db
    .select({ names: sampleChunks.names })
    .from(sampleChunks)
    .where(ofRun(runId))
    .groupBy(sampleChunks.names)
    .orderBy(sql`min(${firstStep})`);
  return [...new Set(sets.flatMap((set) => set.names))];
}

/** Copies the samples up to `step` to another run, and answers the last of them. */
export async function copySamples(tx: Database, fromId: string, toId: string, step: number) {
  const { count, names, data } = sampleChunks;
  const [last] = await tx
    .select()
    .from(sampleChunks)
    .where(and(ofRun(fromId), lte(firstStep, step)))
    .orderBy(desc(firstStep))
    .limit(1);
  if (!last) return undefined;
  const runId = sql<string>`${toId}::text`.as('run_id');
  await tx.insert(sampleChunks).select(
    tx
      .select({ runId, firstStep, lastStep, count, names, data })
      .from(sampleChunks)
      .where(and(ofRun(fromId), lt(firstStep, last.firstStep))),
  );
  const kept = unpack(last).filter((sample) => sample.step <= step);
  await appendSamples(tx, toId, kept);
  return kept.at(-1);
}
