import type { RunResult } from '../../../gpu-workers/run/run-spec.ts';
import type { Check } from '../../check.ts';
import { percentChange } from '../../compare.ts';

export type Row = Omit<Check, 'case'>;

export const STANDARD_MODEL = { 'params.interface': 'standard', 'params.force': 'potential' };

export const inCase = (title: string, rows: Row[]): Check[] =>
  rows.map((row) => ({ case: title, ...row }));

export function near(
  quantity: string,
  ours: number,
  expected: number,
  tolerance: number,
  published?: number,
): Row {
  return { quantity, ours, expected, tolerance, published };
}

export function below(quantity: string, ours: number, max: number, published?: number): Row {
  return { quantity, ours, expected: { max }, published };
}

export const areaChange = ({ samples, last }: RunResult) =>
  percentChange(samples[0].values.area, last.area);
