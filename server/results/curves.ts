import type { Database } from '../../db/connection.ts';
import { listEdits } from '../../db/edits.ts';
import { diagnosticNames, gatherSamples, readSamples } from '../../db/samples.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Series } from '../../domain/api/results.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { curvesSvg } from '../../domain/formats/curves-svg.ts';
import { runCurvePanels } from '../../domain/formats/run-curves.ts';
import { seriesCsvHeader, seriesCsvRow } from '../../domain/formats/series-csv.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Sample } from '../../domain/run-plan.ts';
import { bucketWidth, SeriesBuckets } from '../../domain/series/buckets.ts';

const FIGURE_BUCKETS = 2048;

/** The range grows outwards to whole buckets, so that a bucket is the same in every answer. */
export async function bucketedSeries(
  db: Database,
  run: RunRow,
  { from = 0, to = Infinity, buckets }: { from?: number; to?: number; buckets: number },
): Promise<Series> {
  const sampled = run.sampledStep ?? 0;
  const last = Math.max(from, Math.min(to, sampled));
  const width = bucketWidth(from, last, buckets);
  const series = new SeriesBuckets(buckets, width);
  const range = {
    from: Math.floor(from / width) * width,
    to: Math.min(sampled, (Math.floor(last / width) + 1) * width - 1),
  };
  await gatherSamples(db, run.id, range, series);
  return series.series;
}

/** Every sample stored when the request came, a chunk at a time. */
export async function* seriesCsv(db: Database, run: RunRow): AsyncGenerator<Uint8Array> {
  const current = describeSpec(run.spec).diagnostics.map(({ name }) => name);
  const names = [...new Set([...current, ...(await diagnosticNames(db, run.id))])];
  yield utf8(seriesCsvHeader(names));
  for await (const samples of readSamples(db, run.id, { from: 0, to: run.sampledStep ?? 0 })) {
    yield utf8(samples.map((sample) => seriesCsvRow(sample, names)).join(''));
  }
}

export async function curvesFigure(db: Database, run: RunRow): Promise<string> {
  const samples = outline(await bucketedSeries(db, run, { buckets: FIGURE_BUCKETS }));
  const editedSteps = new Set((await listEdits(db, run.id)).map((edit) => edit.step ?? Infinity));
  const times = [...editedSteps].flatMap(
    (step) => samples.find((sample) => sample.step >= step)?.time ?? [],
  );
  const marks = [...new Set(times)].map((x) => ({ x, label: 'edited' }));
  return curvesSvg(runCurvePanels(describeSpec(run.spec), samples, marks));
}

/** One point for a lone sample, and otherwise a bucket's two extremes, so that spikes survive. */
function outline({ count, step, time, diagnostics }: Series): Sample[] {
  return count.flatMap((samples, index) =>
    (samples === 1 ? (['min'] as const) : (['min', 'max'] as const)).map((extreme) => {
      const values = Object.entries(diagnostics).map(([name, envelope]) => {
        return [name, envelope[extreme][index] ?? NaN] as const;
      });
      return { step: step[index], time: time[index], values: Object.fromEntries(values) };
    }),
  );
}
