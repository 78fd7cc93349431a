import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { curvesSvg } from '../domain/formats/curves-svg.ts';
import type { Check, Plot } from './check.ts';

/** A case's latest outcome. These are kept, so that one case can be rerun without the rest. */
export interface StoredResult {
  adapter: string;
  checks: Check[];
  plots: Pick<Plot, 'name' | 'title'>[];
}

const PLOTS = new URL('../docs/validation/', import.meta.url);
const fileOf = (name: string) =>
  new URL(`results/${name.replaceAll('/', '.')}.json`, import.meta.url);

export function saveResult(
  name: string,
  adapter: string,
  result: { checks: Check[]; plots?: Plot[] },
): void {
  const { checks, plots = [] } = result;
  mkdirSync(PLOTS, { recursive: true });
  for (const plot of plots) writeFileSync(new URL(`${plot.name}.svg`, PLOTS), curvesSvg([plot]));
  const stored: StoredResult = {
    adapter,
    checks,
    plots: plots.map(({ name, title }) => ({ name, title })),
  };
  writeFileSync(fileOf(name), `${JSON.stringify(stored)}\n`);
}

export function loadResult(name: string): StoredResult | undefined {
  if (!existsSync(fileOf(name))) return undefined;
  const stored = JSON.parse(readFileSync(fileOf(name), 'utf8')) as StoredResult;
  // JSON writes NaN as null, which would compare as zero.
  return {
    ...stored,
    checks: stored.checks.map((check) => ({ ...check, ours: check.ours ?? NaN })),
  };
}
