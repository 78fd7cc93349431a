import clsx from 'clsx';
import { useRef } from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import type { RunState } from '../../domain/runs.ts';
import { useRun, useRunState, useRunWriter } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { formatCount, formatDuration } from '../ui/format.ts';
import { writeText } from '../ui/write-text.ts';

const NO_VALUE = '–';

const percent = (fraction: number) => Math.floor(100 * fraction);

function rateText({ status, stepsPerSecond: rate }: RunState): string {
  if (status !== 'running' || rate === null) return NO_VALUE;
  return rate >= 100 ? formatCount(Math.round(rate)) : formatNumber(rate, 2);
}

function doneText({ progress }: RunState): string {
  return progress === null ? NO_VALUE : `${percent(progress)}%`;
}

function leftText({ status, secondsLeft }: RunState): string {
  return status === 'running' && secondsLeft !== null ? formatDuration(secondsLeft) : NO_VALUE;
}

function adapterText({ adapter }: RunState): string {
  return adapter ? (adapter.software ? 'Software' : 'GPU') : NO_VALUE;
}

export function RunReadout() {
  const { runId } = useScope();
  const unit = useRun(runId)?.description.units.time ?? '';
  const adapter = useRunState(runId, (run) => run.adapter?.name);
  const timeText = ({ time }: RunState) => `${formatNumber(time)} ${unit}`;
  return (
    <dl className="flex min-w-0 flex-1 gap-x-3 whitespace-nowrap tabular-nums max-sm:justify-between">
      <Figure name="Step" text={({ step }) => formatCount(step)} className="sm:min-w-14" />
      <Figure name="Time" text={timeText} className="min-w-14 sm:min-w-17" />
      <Figure name="Steps/s" text={rateText} className="min-w-12 max-sm:hidden" />
      <Figure name="Done" text={doneText} className="min-w-9 max-sm:hidden" />
      <Figure name="Time left" text={leftText} className="sm:min-w-13" />
      <Figure
        name="Adapter"
        text={adapterText}
        detail={adapter}
        className="max-sm:hidden lg:max-xl:hidden"
      />
    </dl>
  );
}

interface FigureProps {
  name: string;
  text(run: RunState): string;
  detail?: string;
  className: string;
}

function Figure({ name, text, detail, className }: FigureProps) {
  const value = useRef<HTMLElement>(null);
  useRunWriter(useScope().runId, (run) => writeText(value.current, text(run)));
  return (
    <div title={detail} data-figure={name} className={clsx('shrink-0 leading-4', className)}>
      <dt className="text-[11px] text-muted">{name}</dt>
      <dd ref={value} className="font-medium" />
    </div>
  );
}

/** A line along the header's lower edge. */
export function RunProgress() {
  const bar = useRef<HTMLDivElement>(null);
  useRunWriter(useScope().runId, ({ progress }) => {
    if (!bar.current) return;
    bar.current.hidden = progress === null;
    bar.current.setAttribute('aria-valuenow', String(percent(progress ?? 0)));
    bar.current.style.scale = `${progress ?? 0} 1`;
  });
  return (
    <div
      ref={bar}
      role="progressbar"
      aria-label="Progress of the run"
      className="absolute inset-x-0 -bottom-px z-10 h-0.5 origin-left scale-x-0 bg-accent"
    />
  );
}
