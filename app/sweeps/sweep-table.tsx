import { useQuery } from '@tanstack/react-query';
import { Download, X } from 'lucide-react';
import { useMemo } from 'react';
import type { Sweep } from '../../domain/api/sweeps.ts';
import { formatNumber } from '../../domain/format-number.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { api } from '../api.ts';
import { rootSlot, slotsAlong, titleAt } from '../form/nodes.ts';
import { unitText, valueText } from '../form/value-text.ts';
import { StatusBadge } from '../runs/status-badge.tsx';
import { closeDialog } from '../session/page-store.ts';
import { showRun, useScope } from '../session/scope.ts';
import { buttonClass, IconButton } from '../ui/button.tsx';
import { formatCount } from '../ui/format.ts';
import { Loaded } from '../ui/query-state.tsx';
import { Table } from '../ui/table.tsx';
import { useAction } from '../ui/use-action.ts';

/** The results so far. A fork's spec names the columns, as the run on show may be of another kind. */
export function SweepTable({ sweep }: { sweep: Sweep }) {
  const runId = sweep.rows[0]?.runId;
  const spec = useQuery({
    queryKey: ['spec', runId],
    queryFn: () => api.getSpec({ runId }),
    enabled: runId !== undefined,
  });
  return (
    runId && <Loaded query={spec}>{(loaded) => <Results sweep={sweep} spec={loaded} />}</Loaded>
  );
}

function openRun(runId: string): void {
  showRun(runId);
  closeDialog();
}

function Results({ sweep, spec }: { sweep: Sweep; spec: Spec }) {
  const { session, canEdit } = useScope();
  const address = { sessionId: session.id, sweepId: sweep.id };
  const removal = useAction(() => api.deleteSweep(address), 'sweeps');
  const description = useMemo(() => describeSpec(spec), [spec]);
  const root = useMemo(() => rootSlot(spec, description), [spec, description]);
  const { node } = slotsAlong(root, sweep.path).at(-1)!;
  const title = titleAt(root, sweep.path);
  const { diagnostics, units } = description;

  const rows = sweep.rows.map((row) => ({
    key: row.runId,
    cells: [
      <button
        type="button"
        title="Show this run"
        className="link whitespace-nowrap"
        onClick={() => openRun(row.runId)}
      >
        {valueText(row.value, node)}
      </button>,
      <span title={row.reason ?? undefined}>
        <StatusBadge status={row.status} />
      </span>,
      formatCount(row.step),
      formatNumber(row.time),
      ...diagnostics.map(({ name }) => {
        const value = row.diagnostics[name];
        return (
          <span className="whitespace-nowrap">{value == null ? '–' : formatNumber(value, 5)}</span>
        );
      }),
    ],
  }));
  const columns = diagnostics.map((it) =>
    [it.title, unitText(it.unit, units)].filter(Boolean).join(', '),
  );

  return (
    <section className="mt-5 border-t pt-4">
      <div className="mb-2 flex items-center gap-2">
        <h3 className="min-w-0 flex-1 truncate font-semibold">
          {title}{' '}
          <span className="font-normal text-muted">
            from step {formatCount(sweep.step)}, by {sweep.author.name}
          </span>
        </h3>
        <a download href={api.url.sweepCsv(address)} className={buttonClass({ size: 'small' })}>
          <Download aria-hidden className="size-3.5" />
          CSV
        </a>
        {canEdit && (
          <IconButton
            size="small"
            icon={X}
            label="Remove the table; its runs stay"
            onClick={() => removal.mutate()}
          />
        )}
      </div>
      <Table
        label={`Results for ${title}`}
        headings={['Value', 'Status', 'Step', 'Time', ...columns]}
        rows={rows}
      />
    </section>
  );
}
