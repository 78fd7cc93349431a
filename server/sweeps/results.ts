import type { SweepRow } from '../../db/queries/sweeps.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Sweep } from '../../domain/api/sweeps.ts';
import { csvText } from '../../domain/formats/series-csv.ts';

export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A sweep with its forks' latest results. A fork that has been deleted has no row. */
export function withResults(sweep: SweepRow, runs: RunRow[]): Sweep {
  const rows = sweep.forks.flatMap(({ value, runId }) => {
    const run = runs.find(({ id }) => id === runId);
    if (!run) return [];
    const { status, reason, step, time, diagnostics } = run;
    return [{ value, runId, status, reason, step, time, diagnostics }];
  });
  const { id, runId, step, path, author } = sweep;
  return { id, runId, step, path, author, createdAt: sweep.createdAt.toISOString(), rows };
}

export function resultsCsv({ path, rows }: Sweep): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row.diagnostics)))];
  const lines = [
    [path, 'status', 'step', 'time', ...names].map(csvText),
    ...rows.map(({ value, status, step, time, diagnostics }) => [
      typeof value === 'number' ? value : csvText(valueText(value)),
      status,
      step,
      time,
      ...names.map((name) => diagnostics[name] ?? NaN),
    ]),
  ];
  return lines.map((cells) => `${cells.join(',')}\n`).join('');
}
