import { useQuery } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import { useEffect } from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import type { Report } from '../../domain/models/definition.ts';
import { api } from '../api.ts';
import { useForm } from '../form/context.ts';
import { unitText } from '../form/value-text.ts';
import { runState, useRunState } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { Button } from '../ui/button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { formatCount } from '../ui/format.ts';
import { ErrorNote } from '../ui/status.tsx';
import { Notices, Readouts } from './findings.tsx';

/** Someone who is stepping or editing should not wait for a report after each move. */
const REST_MS = 1000;

/** A report takes the solver's time, so it is asked for unprompted only while the run rests. */
function useReport(runId: string) {
  const query = useQuery({
    queryKey: ['report', runId],
    queryFn: async ({ signal }) => ({
      step: runState(runId)?.step ?? 0,
      ...(await api.getReport({ runId }, { signal })),
    }),
    enabled: false,
  });
  const restingAt = useRunState(runId, ({ status, step, appliedSeq }) =>
    status === 'finished' || (status === 'paused' && step > 0)
      ? `${step}/${appliedSeq}`
      : undefined,
  );
  const { refetch } = query;
  const modelHasNone = query.data?.report === null;
  useEffect(() => {
    if (!restingAt || modelHasNone) return;
    const timer = setTimeout(refetch, REST_MS);
    return () => clearTimeout(timer);
  }, [restingAt, modelHasNone, refetch]);
  return query;
}

export function ReportSection() {
  const { data, error, isFetching, refetch } = useReport(useScope().runId);
  if (!data?.report) return null;
  const { sections, histograms, notices } = data.report;
  return (
    <Disclosure title="Report">
      <div className="flex flex-col gap-3">
        <div className="flex items-center justify-between text-xs text-muted">
          As of step {formatCount(data.step)}
          <Button
            size="small"
            variant="ghost"
            icon={RefreshCw}
            busy={isFetching}
            onClick={() => refetch()}
          >
            Update
          </Button>
        </div>
        <ErrorNote error={error} className="text-xs" />
        <Notices notices={notices} />
        {sections.map(({ title, rows }) => (
          <div key={title}>
            <h4 className="font-medium">{title}</h4>
            <Readouts rows={rows} />
          </div>
        ))}
        {histograms.map((histogram) => (
          <Histogram key={histogram.title} {...histogram} />
        ))}
      </div>
    </Disclosure>
  );
}

function Histogram({ title, unit, edges, weights }: Report['histograms'][number]) {
  const shownUnit = unitText(unit, useForm().description.units);
  const [low, high] = [edges[0], edges.at(-1)!];
  const tallest = Math.max(...weights) || 1;
  const total = weights.reduce((sum, weight) => sum + weight, 0) || 1;
  const bin = (index: number) =>
    `${formatNumber(edges[index], 3)} to ${formatNumber(edges[index + 1], 3)}`;
  return (
    <figure>
      <figcaption className="font-medium">
        {title} {shownUnit && <span className="text-xs font-normal text-muted">({shownUnit})</span>}
      </figcaption>
      <div
        role="img"
        aria-label={`Histogram with its peak at ${bin(Math.max(0, weights.indexOf(tallest)))}`}
        className="mt-1 flex h-16 items-end gap-px border-b border-line-strong"
      >
        {weights.map((weight, index) => (
          <div
            key={index}
            title={`${bin(index)}: ${formatNumber((100 * weight) / total, 2)}%`}
            className="rounded-t-xs bg-accent hover:opacity-70"
            style={{
              height: `${(100 * weight) / tallest}%`,
              flex: (edges[index + 1] - edges[index]) / (high - low) || 1,
            }}
          />
        ))}
      </div>
      <div className="mt-0.5 flex justify-between text-[11px] text-muted tabular-nums">
        {[low, (low + high) / 2, high].map((edge, index) => (
          <span key={index}>{formatNumber(edge, 3)}</span>
        ))}
      </div>
    </figure>
  );
}
