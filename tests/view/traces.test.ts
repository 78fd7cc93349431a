import { describe, expect, test } from 'vitest';
import { SeriesBuckets } from '../../domain/series/buckets.ts';
import { nearestStep, stepAtTime, stepBeside, timeAtStep } from '../../domain/view/timeline.ts';
import {
  PLOTTED_BUCKETS,
  plotsOf,
  referenceTrace,
  traceOf,
  valueNear,
} from '../../domain/view/traces.ts';
import { describeGrid } from './fixtures.ts';

function traceFrom(count, valueAt) {
  const buckets = new SeriesBuckets(64);
  for (let step = 0; step < count; step++)
    buckets.add({ step, time: step / 10, values: { energy: valueAt(step) } });
  return traceOf(buckets.series, 'energy');
}

describe('a trace', () => {
  test('keeps a one-sample spike and marks a non-finite sample', () => {
    const trace = traceFrom(100_000, (step) => (step === 70_000 ? NaN : step === 41_234 ? 9 : 1));
    expect(trace.values.length).toBeLessThanOrEqual(128);
    expect(Math.max(...trace.values)).toBe(9);
    expect(trace.nonFiniteTimes).toEqual([expect.closeTo(7000, -3)]);
  });

  test('of a falling diagnostic never rises', () => {
    const { values } = traceFrom(5000, (step) => -step);
    expect(values).toEqual(values.toSorted((a, b) => b - a));
  });

  test('of a table is sorted, bounded and free of gaps', () => {
    expect(referenceTrace([2, NaN, 1, 3], [20, 5, 10, NaN])).toMatchObject({
      times: [1, 2],
      values: [10, 20],
    });
    const long = Array.from({ length: 50_000 }, (_, row) => row);
    expect(referenceTrace(long, long).times.length).toBeLessThanOrEqual(2 * PLOTTED_BUCKETS);
  });

  test('has no value beyond its end', () => {
    const trace = traceFrom(11, (step) => step);
    expect([undefined, 0.42, 2].map((time) => valueNear(trace, time))).toEqual([10, 4, undefined]);
  });
});

describe('the plots', () => {
  const description = describeGrid([8, 8]);
  const names = (...args) =>
    plotsOf(description, ...args).map((plot) => plot.map(({ name }) => name));

  test("are the user's choice, or else the model's", () => {
    expect(names([['speed', 'gone']])).toEqual([['speed']]);
    expect(names([])).toEqual([]);
    expect(names([['gone']])).toEqual(description.plots);
  });

  test('of two models show what both measure', () => {
    expect(names(undefined, { diagnostics: [{ name: 'speed' }, { name: 'other' }] })).toEqual([
      ['speed'],
    ]);
  });
});

describe('the timeline', () => {
  const positions = [
    { step: 0, time: 0 },
    { step: 10, time: 1 },
    { step: 20, time: 5 },
  ];

  test('converts between steps and times, and holds at its ends', () => {
    expect([5, 15, 99].map((step) => timeAtStep(positions, step))).toEqual([0.5, 3, 5]);
    expect([0, 3, 99].map((time) => stepAtTime(positions, time))).toEqual([0, 15, 20]);
  });

  test('moves between stored frames', () => {
    expect(nearestStep(positions, 14)).toBe(10);
    expect([0, 10, 14].map((step) => stepBeside(positions, step, -1))).toEqual([0, 0, 10]);
    expect([10, 14, 20].map((step) => stepBeside(positions, step, 1))).toEqual([20, 20, undefined]);
  });
});
