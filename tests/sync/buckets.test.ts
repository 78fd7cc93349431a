import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SeriesBuckets } from '../../domain/series/buckets.ts';

const samples = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.option(fc.integer())), { maxLength: 200 })
  .map((entries) => {
    let step = -1;
    return entries.map(([gap, y]) => ({ step: (step += gap), time: step / 2, values: { y } }));
  });

function gather(list, buckets = new SeriesBuckets(8)) {
  for (const sample of list) buckets.add(sample);
  return buckets.series;
}

test('each bucket holds the extremes and the gaps of exactly its own steps', () => {
  const property = fc.property(samples, (list) => {
    const { width, step, count, diagnostics } = gather(list);
    expect(step.length).toBeLessThanOrEqual(8);
    expect(count.reduce((a, b) => a + b, 0)).toBe(list.length);
    step.forEach((first, index) => {
      const own = list.filter((it) => Math.floor(it.step / width) === Math.floor(first / width));
      const finite = own.map((it) => it.values.y).filter((y) => y !== null);
      const { min, max, nonFinite } = diagnostics.y;
      const extremes =
        finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [null, null];
      expect([min[index], max[index]]).toEqual(extremes);
      expect(nonFinite.includes(index)).toBe(finite.length < own.length);
    });
  });
  fc.assert(property, { seed: 1 });
});

test('continuing a fetched series, with repeats, gives what fetching it later would', () => {
  const property = fc.property(samples, fc.nat(200), (list, fetched) => {
    const continued = SeriesBuckets.from(gather(list.slice(0, fetched)), 8);
    expect(gather(list, continued)).toEqual(gather(list));
  });
  fc.assert(property, { seed: 2 });
});
