import { setImmediate as nextTurn } from 'node:timers/promises';
import { and, asc, between, desc, eq, gte, lt, lte, sql } from 'drizzle-orm';
import type { Series } from '../domain/api/results.ts';
import type { Sample } from '../domain/run-plan.ts';
import type { LiveSample } from '../domain/runs.ts';
import type { SeriesBuckets } from '../domain/series/buckets.ts';
import type { Database } from './connection.ts';
import { SAMPLES_PER_CHUNK, samplesIn, toChunks, type Chunk } from './sample-chunks.ts';
import { sampleChunks } from './schema/runs.ts';

// Samples arrive a few at a time. Small chunks are merged, so that long curves are few rows.
const LOOSE_CHUNKS = 64;
const CHUNKS_PER_PAGE = 16;

const { firstStep, lastStep, count, names, data, summary } = sampleChunks;
const ofRun = (runId: string) => eq(sampleChunks.runId, runId);

/** The samples must be in order, and after those already stored. */
export async function appendSamples(tx: Database, runId: string, samples: LiveSample[]) {
  await appendChunks(tx, runId, toChunks(samples));
}

export async function appendChunks(tx: Database, runId: string, chunks: Chunk[]): Promise<void> {
  for (const chunk of chunks) await tx.insert(sampleChunks).values({ runId, ...chunk });
}

/** Merges the run's newest chunks, once many small ones have gathered. */
export async function compactSamples(tx: Database, runId: string): Promise<void> {
  const newest = await tx
    .select({ firstStep, count })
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
  await appendSamples(
    tx,
    runId,
    chunks.sort((a, b) => a.firstStep - b.firstStep).flatMap(samplesIn),
  );
}

/** Inclusive. */
interface StepRange {
  from: number;
  to: number;
}

/**
 * A run's samples in order, a chunk at a time, leaving others a turn after each page. A chunk comes
 * as its summary if that lies in the range, with buckets no wider than `width`.
 */
async function* readChunks(db: Database, runId: string, { from, to }: StepRange, width = 0) {
  for (let next = from; next <= to; await nextTurn()) {
    // Found by step and not by row, because chunks may be merged between two pages.
    const start = sql`coalesce((select max(${firstStep}) from ${sampleChunks}
      where ${ofRun(runId)} and ${lte(firstStep, next)}), 0)`;
    const serves = sql`${gte(firstStep, next)} and ${lte(lastStep, to)}
      and (${summary} ->> 'width')::bigint <= ${width}`;
    const page = await db
      .select({
        ...{ lastStep, count, names },
        summary: sql<Series | null>`case when ${serves} then ${summary} end`,
        data: sql<Uint8Array>`case when ${serves} then null else ${data} end`,
      })
      .from(sampleChunks)
      .where(and(ofRun(runId), between(firstStep, start, to), gte(lastStep, next)))
      .orderBy(asc(firstStep))
      .limit(CHUNKS_PER_PAGE);
    if (page.length === 0) return;
    for (const chunk of page) {
      yield chunk.summary ?? samplesIn(chunk).filter(({ step }) => step >= next && step <= to);
    }
    next = page.at(-1)!.lastStep + 1;
  }
}

export function readSamples(db: Database, runId: string, range: StepRange) {
  return readChunks(db, runId, range) as AsyncGenerator<Sample[]>;
}

export async function gatherSamples(
  db: Database,
  runId: string,
  range: StepRange,
  buckets: SeriesBuckets,
): Promise<void> {
  for await (const part of readChunks(db, runId, range, buckets.series.width)) {
    if (Array.isArray(part)) for (const sample of part) buckets.add(sample);
    else buckets.addSeries(part);
  }
}

/** Every diagnostic that the run has ever had. */
export async function diagnosticNames(db: Database, runId: string): Promise<string[]> {
  const sets = await db
    .select({ names })
    .from(sampleChunks)
    .where(ofRun(runId))
    .groupBy(names)
    .orderBy(sql`min(${firstStep})`);
  return [...new Set(sets.flatMap((set) => set.names))];
}

/** Copies the samples up to `step` to another run, and answers the last of them. */
export async function copySamples(tx: Database, fromId: string, toId: string, step: number) {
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
      .select({ runId, firstStep, lastStep, count, names, data, summary })
      .from(sampleChunks)
      .where(and(ofRun(fromId), lt(firstStep, last.firstStep))),
  );
  const kept = samplesIn(last).filter((sample) => sample.step <= step);
  await appendSamples(tx, toId, kept);
  return kept.at(-1);
}
