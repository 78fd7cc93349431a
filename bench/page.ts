import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { formatNumber } from '../domain/format-number.ts';
import type { AdapterInfo } from '../gpu-workers/webgpu/backends.ts';
import { table, writeMarkdown } from '../validation/markdown.ts';
import { meetsBound, type Measurement } from './benchmark.ts';

interface StoredResult {
  machine: string;
  rows: Measurement[];
}

const RESULTS = new URL('results/', import.meta.url);
const PAGE = new URL('../docs/performance.md', import.meta.url);
const GENERATED = /(<!-- results -->)[^]*(<!-- end of results -->)/;

const fileOf = (name: string) => new URL(`${name.replaceAll('/', '.')}.json`, RESULTS);
const amount = (value: number, unit: string) => `${formatNumber(value, 3)} ${unit}`.trim();

export function describeMachine(adapter: AdapterInfo): string {
  const processor = `${availableParallelism()} cores of ${cpus()[0].model.trim()}`;
  return `${adapter.name} on ${processor}, Node ${process.versions.node}`;
}

function bound(row: Measurement): string {
  if (!row.must) return '';
  const limit =
    'atLeast' in row.must
      ? `≥ ${formatNumber(row.must.atLeast, 3)}`
      : `≤ ${formatNumber(row.must.atMost, 3)}`;
  return meetsBound(row) ? limit : `${limit}, missed`;
}

export function describeMeasurement(row: Measurement): string {
  const sides = `${row.work}: ${amount(row.ours, row.unit)}; ${row.against}: ${amount(row.theirs, row.unit)}`;
  const ratio = `ratio ${formatNumber(row.ratio, 3)}${row.must ? ` (must be ${bound(row)})` : ''}`;
  return [sides, ratio, row.note].filter(Boolean).join('\n      ');
}

export function saveResult(name: string, result: StoredResult): void {
  mkdirSync(RESULTS, { recursive: true });
  writeFileSync(fileOf(name), `${JSON.stringify(result)}\n`);
}

/** Rewrites the tables in docs/performance.md from each benchmark's latest saved result. */
export async function writePage(names: string[]): Promise<void> {
  const results = names
    .filter((name) => existsSync(fileOf(name)))
    .map((name) => ({
      group: name.split('/')[0],
      ...(JSON.parse(readFileSync(fileOf(name), 'utf8')) as StoredResult),
    }));
  const machines = [...new Set(results.map(({ machine }) => machine))];
  const sections = [...new Set(results.map(({ group }) => group))].map((group) => {
    const rows = results
      .filter((result) => result.group === group)
      .flatMap((result) => result.rows)
      .map((row) => [
        row.work,
        amount(row.ours, row.unit),
        row.against,
        amount(row.theirs, row.unit),
        formatNumber(row.ratio, 3),
        bound(row),
        row.note ?? '',
      ]);
    return `### ${group}\n\n${table(['Work', 'Ours', 'Against', 'Theirs', 'Ratio', 'Bound', 'Note'], rows)}`;
  });
  const missing = names.filter((name) => !existsSync(fileOf(name))).map((name) => `\`${name}\``);
  const gaps = missing.length > 0 ? ` These have no recorded result: ${missing.join(', ')}.` : '';
  const generated = [`Measured with ${machines.join('; and with ')}.${gaps}`, ...sections].join(
    '\n\n',
  );
  const page = readFileSync(PAGE, 'utf8').replace(
    GENERATED,
    (_, start, end) => `${start}\n\n${generated}\n\n${end}`,
  );
  await writeMarkdown(PAGE, page);
}
