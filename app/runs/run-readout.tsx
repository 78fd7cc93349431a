import clsx from 'clsx';
import { formatNumber } from '../../domain/format-number.ts';
import type { RunState } from '../../domain/runs.ts';
import { useRun, useRunState } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { formatCount, formatDuration } from '../ui/format.ts';

const NO_VALUE = '–';

function rateText({ status, stepsPerSecond: rate }: RunState): string {
  if (status !== 'running' || rate === null) return NO_VALUE;
  return rate >= 100 ? formatCount(Math.round(rate)) : formatNumber(rate, 2);
}

function leftText({ status, secondsLeft }: RunState): string {
  return status === 'running' && secondsLeft !== null ? formatDuration(secondsLeft) : NO_VALUE;
}

const percent = (fraction: number) => Math.floor(100 * fraction);

export function RunReadout() {
  const { runId } = useScope();
  const unit = useRun(runId)?.description.units.time ?? '';
  const shown = useRunState(runId, (run) => ({
    step: formatCount(run.step),
    time: formatNumber(run.time),
    rate: rateText(run),
    left: leftText(run),
    done: run.progress === null ? NO_VALUE : `${percent(run.progress)}%`,
    adapter: run.adapter?.name,
    kind: run.adapter ? (run.adapter.software ? 'Software' : 'GPU') : NO_VALUE,
  }));
  if (!shown) return null;
  return (
    <dl className="flex min-w-0 flex-1 gap-x-3 whitespace-nowrap tabular-nums max-sm:justify-between">
      <Figure name="Step" value={shown.step} className="sm:min-w-14" />
      <Figure name="Time" value={`${shown.time} ${unit}`} className="min-w-14 sm:min-w-17" />
      <Figure name="Steps/s" value={shown.rate} className="sm:min-w-12" />
      <Figure name="Done" value={shown.done} className="min-w-9 max-sm:hidden" />
      <Figure name="Time left" value={shown.left} className="sm:min-w-13" />
      <Figure
        name="Adapter"
        value={shown.kind}
        detail={shown.adapter}
        className="max-sm:hidden lg:max-xl:hidden"
      />
    </dl>
  );
}

interface FigureProps {
  name: string;
  value: string;
  detail?: string;
  className: string;
}

function Figure({ name, value, detail, className }: FigureProps) {
  return (
    <div title={detail} data-figure={name} className={clsx('shrink-0 leading-4', className)}>
      <dt className="text-[11px] text-muted">{name}</dt>
      <dd className="font-medium">{value}</dd>
    </div>
  );
}

/** A line along the header's lower edge. */
export function RunProgress() {
  const { runId } = useScope();
  const progress = useRunState(runId, (run) => run.progress);
  if (progress == null) return null;
  return (
    <div
      role="progressbar"
      aria-label="Progress of the run"
      aria-valuenow={percent(progress)}
      className="absolute inset-x-0 -bottom-px z-10 h-0.5 origin-left bg-accent"
      style={{ scale: `${progress} 1` }}
    />
  );
}
