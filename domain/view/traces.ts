import { bisectCenter } from 'd3-array';
import type { Series } from '../api/results.ts';
import type { Description, DiagnosticInfo } from '../models/definition.ts';
import type { Position } from '../run-plan.ts';
import { SeriesBuckets } from '../series/buckets.ts';
import { MAX_PLOTS, type View } from './view.ts';

/** Per curve. A plot is narrower than this many pixels, so it loses nothing that it could show. */
export const PLOTTED_BUCKETS = 1024;
const COMPARED_PLOTS = 3;

/** A diagnostic against time, ready to draw. */
export interface Trace {
  times: number[];
  /** Null breaks the line. */
  values: (number | null)[];
  nonFiniteTimes: number[];
}

/** Each bucket gives both its extremes, in the order of the trend around it. */
export function traceOf(series: Series, diagnostic: string): Trace {
  const { min = [], max = [], nonFinite = [] } = series.diagnostics[diagnostic] ?? {};
  const times: number[] = [];
  const values: Trace['values'] = [];
  for (const [bucket, low] of min.entries()) {
    const high = max[bucket];
    const [start, end] = [series.time[bucket], series.lastTime[bucket]];
    const falls = (min[bucket - 1] ?? low ?? 0) > (min[bucket + 1] ?? low ?? 0);
    times.push(start);
    values.push(falls ? high : low);
    if (end === start) continue;
    times.push(end);
    values.push(falls ? low : high);
  }
  return { times, values, nonFiniteTimes: nonFinite.map((bucket) => series.time[bucket]) };
}

/** Two columns of a table, in any order and of any length, as a trace of bounded size. */
export function referenceTrace(times: number[], values: number[]): Trace {
  const rows = times
    .map((time, row) => ({ time, value: values[row] }))
    .filter(({ time, value }) => Number.isFinite(time) && Number.isFinite(value))
    .sort((a, b) => a.time - b.time);
  const buckets = new SeriesBuckets(PLOTTED_BUCKETS);
  rows.forEach(({ time, value }, step) => buckets.add({ step, time, values: { value } }));
  return traceOf(buckets.series, 'value');
}

/** The value nearest to a time inside the trace, or the last without one. */
export function valueNear({ times, values }: Trace, time?: number): number | null | undefined {
  if (time === undefined) return values.at(-1);
  return time < times[0] || time > times.at(-1)! ? undefined : values[bisectCenter(times, time)];
}

export function positionsOf({ step, time, lastStep, lastTime }: Series): Position[] {
  return step.flatMap((first, bucket) => [
    { step: first, time: time[bucket] },
    ...(lastStep[bucket] > first ? [{ step: lastStep[bucket], time: lastTime[bucket] }] : []),
  ]);
}

/** The diagnostics of each plot. A comparison starts with those that both runs have. */
export function plotsOf(
  { diagnostics, plots }: Description,
  chosen: View['plots'],
  other?: Description,
): DiagnosticInfo[][] {
  const resolve = (lists: string[][]) =>
    lists
      .map((names) => names.flatMap((name) => diagnostics.find((it) => it.name === name) ?? []))
      .filter((plot) => plot.length > 0)
      .slice(0, MAX_PLOTS);
  const own = resolve(chosen ?? []);
  // A choice made for another model names nothing here.
  if (own.length > 0 || chosen?.length === 0) return own;

  const isShared = (name: string) => other?.diagnostics.some((it) => it.name === name);
  if (!other || plots.flat().every(isShared)) return resolve(plots);
  const shared = [plots.flat(), diagnostics.map(({ name }) => name)]
    .map((names) => names.filter(isShared))
    .find((names) => names.length > 0);
  return resolve(shared?.slice(0, COMPARED_PLOTS).map((name) => [name]) ?? plots);
}
