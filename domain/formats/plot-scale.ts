import { ticks } from 'd3-array';
import { formatNumber } from '../format-number.ts';

/** Maps values to positions along one axis of a plot. */
export interface PlotScale {
  /** Not finite for a value that the axis cannot show. */
  at(value: number): number;
  ticks: { position: number; label: string }[];
}

const TICK_COUNT = 6;

export function plotScale(
  lists: ArrayLike<number>[],
  [from, to]: [number, number],
  { log = false, padding = 0 },
): PlotScale {
  const transform = log ? Math.log10 : (value: number) => value;
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      const value = transform(list[index] ?? NaN);
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  if (low > high) [low, high] = [0, 1];
  const slack = high > low ? padding * (high - low) : 0.05 * Math.abs(low) || 0.5;
  [low, high] = [low - slack, high + slack];

  const at = (value: number) => from + ((transform(value) - low) / (high - low)) * (to - from);
  const decades = log ? ticks(low, high, TICK_COUNT).filter(Number.isInteger) : [];
  const values =
    decades.length > 1
      ? decades.map((decade) => 10 ** decade)
      : ticks(log ? 10 ** low : low, log ? 10 ** high : high, TICK_COUNT);
  const labelled = values.map((value) => ({ position: at(value), label: formatNumber(value, 10) }));
  return { at, ticks: labelled };
}
