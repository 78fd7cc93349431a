import type { Series } from '../api/results.ts';
import type { LiveSample } from '../runs.ts';

type Envelope = Series['diagnostics'][string];

/** The narrowest power-of-two width at which the steps span at most `buckets` buckets. */
export function bucketWidth(from: number, to: number, buckets: number): number {
  let width = 1;
  while (Math.floor(to / width) - Math.floor(from / width) >= buckets) width *= 2;
  return width;
}

function emptySeries(width: number): Series {
  return { width, count: [], step: [], lastStep: [], time: [], lastTime: [], diagnostics: {} };
}

/** Gathers samples, in order of step, into min/max buckets. It widens them to stay in bounds. */
export class SeriesBuckets {
  series: Series;

  constructor(
    private readonly maxBuckets: number,
    width = 1,
  ) {
    this.series = emptySeries(width);
  }

  /** Continues a series that the server sent. */
  static from(series: Series, maxBuckets: number): SeriesBuckets {
    const buckets = new SeriesBuckets(maxBuckets, series.width);
    buckets.merge(series);
    return buckets;
  }

  /** Ignores a sample that is not after the last. */
  add({ step, time, values }: LiveSample): void {
    if (step <= (this.series.lastStep.at(-1) ?? -1)) return;
    const index = this.extend(step, time, step, time, 1);
    for (const name in values) include(this.envelope(name), index, values[name]);
    while (this.series.count.length > this.maxBuckets) this.widen();
  }

  /** Takes later samples that are already in buckets, which must be no wider than these. */
  addSeries(series: Series): void {
    this.merge(series);
    while (this.series.count.length > this.maxBuckets) this.widen();
  }

  private widen(): void {
    const narrow = this.series;
    this.series = emptySeries(narrow.width * 2);
    this.merge(narrow);
  }

  private merge({ count, step, time, lastStep, lastTime, diagnostics }: Series): void {
    const indices = count.map((n, i) => this.extend(step[i], time[i], lastStep[i], lastTime[i], n));
    for (const [name, { min, max, nonFinite }] of Object.entries(diagnostics)) {
      const envelope = this.envelope(name);
      for (const i of nonFinite) include(envelope, indices[i], null);
      indices.forEach((index, i) => {
        if (min[i] === null) return;
        include(envelope, index, min[i]);
        include(envelope, index, max[i]);
      });
    }
  }

  /** The index of the bucket that takes these steps, opened if need be. */
  private extend(step: number, time: number, lastStep: number, lastTime: number, count: number) {
    const { series } = this;
    let index = series.count.length - 1;
    if (Math.floor(step / series.width) !== Math.floor(series.step[index] / series.width)) {
      index = series.count.push(0) - 1;
      series.step.push(step);
      series.time.push(time);
      for (const { min, max } of Object.values(series.diagnostics)) min[index] = max[index] = null;
    }
    series.count[index] += count;
    series.lastStep[index] = lastStep;
    series.lastTime[index] = lastTime;
    return index;
  }

  private envelope(name: string): Envelope {
    const { diagnostics, count } = this.series;
    return (diagnostics[name] ??= {
      min: count.map(() => null),
      max: count.map(() => null),
      nonFinite: [],
    });
  }
}

function include({ min, max, nonFinite }: Envelope, index: number, value: number | null): void {
  if (value === null || !Number.isFinite(value)) {
    if (nonFinite.at(-1) !== index) nonFinite.push(index);
    return;
  }
  min[index] = Math.min(min[index] ?? value, value);
  max[index] = Math.max(max[index] ?? value, value);
}
