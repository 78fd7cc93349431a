import { Diamond } from 'lucide-react';
import { useEffect, useEffectEvent, useRef } from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import type { Edit } from '../../domain/runs.ts';
import { valueNear, type Trace } from '../../domain/view/traces.ts';
import { Button } from '../ui/button.tsx';
import { Tooltip } from '../ui/tooltip.tsx';
import { writeText } from '../ui/write-text.ts';
import { usePalette } from '../viewport/drawing/palette.ts';
import { withUnit } from '../viewport/drawing/pen.ts';
import { useSize } from '../viewport/use-size.ts';
import { changeView, currentView, useViewStore } from '../viewport/view-store.ts';
import { Chart } from './chart.ts';
import { stepsOfEdits, timeExtent, timesOfSteps, type PlotModel } from './plot-model.ts';
import type { SeriesStore, TimeWindow } from './use-series.ts';

const REDRAW_MS = 150;

interface PlotProps {
  model: PlotModel;
  /** The selected run's comes first. */
  stores: SeriesStore[];
  edits: Edit[];
  window?: TimeWindow;
  timeUnit: string;
  onZoom(window: TimeWindow | undefined): void;
}

export function Plot({ model, stores, edits, window, timeUnit, onZoom }: PlotProps) {
  const palette = usePalette();
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const figure = useRef<HTMLElement>(null);
  const chart = useRef<Chart>(undefined);
  const shown = useRef<{ traces: Trace[]; playhead?: number; hovered?: number }>({ traces: [] });

  const writeValues = useEffectEvent(() => {
    const { traces, hovered, playhead } = shown.current;
    figure.current?.querySelectorAll('[data-value]').forEach((element, line) => {
      const value = traces[line] && valueNear(traces[line], hovered ?? playhead);
      writeText(
        element,
        value === null ? 'not finite' : value === undefined ? '' : formatNumber(value, 5),
      );
    });
    const time = hovered === undefined ? '' : `t = ${formatNumber(hovered)} ${timeUnit}`;
    writeText(figure.current?.querySelector('[data-time]'), time);
  });

  const draw = useEffectEvent(() => {
    const { step } = currentView();
    const traces = model.lines.map((line) => line.trace());
    const [playhead] = timesOfSteps(stores[0], step === undefined ? [] : [step]);
    const editTimes = timesOfSteps(stores[0], stepsOfEdits(edits));
    Object.assign(shown.current, { traces, playhead });
    chart.current?.show({ traces, window: window ?? timeExtent(model), editTimes, playhead });
    figure.current?.setAttribute('data-points', String(traces.map(({ times }) => times.length)));
    writeValues();
  });

  useEffect(() => {
    if (!size) return;
    const own = new Chart(host.current!, size, model, palette, {
      onZoom,
      onHover(time) {
        shown.current.hovered = time;
        writeValues();
      },
    });
    chart.current = own;
    draw();
    return () => own.dispose();
  }, [size, model, palette, onZoom]);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function schedule() {
      timer ??= setTimeout(() => {
        timer = undefined;
        draw();
      }, REDRAW_MS);
    }
    const stops = [
      ...stores.map((store) => store.subscribe(schedule)),
      useViewStore.subscribe(({ view }, before) => view.step !== before.view.step && draw()),
    ];
    draw();
    return () => {
      clearTimeout(timer);
      stops.forEach((stop) => stop());
    };
  }, [stores, edits, window]);

  const [{ name, title }] = model.diagnostics;
  return (
    <figure
      ref={figure}
      data-plot={name}
      className="relative flex min-w-[88%] flex-1 sm:min-w-52 snap-start flex-col pl-1"
    >
      <figcaption className="flex items-start gap-1 pt-1 pr-1 pl-2 text-xs">
        <ul className="flex max-h-13 min-w-0 flex-1 flex-wrap gap-x-3 overflow-hidden py-0.5">
          {model.lines.map(({ label, colour, dashed }, line) => (
            <li key={line} className="flex min-w-0 items-center gap-1.5">
              <span
                style={{ borderColor: colour, borderTopStyle: dashed ? 'dotted' : 'solid' }}
                className="w-3 shrink-0 border-t-2"
              />
              <span className="truncate text-muted">{label}</span>
              <span data-value className="min-w-12 shrink-0 font-medium tabular-nums" />
            </li>
          ))}
          {model.published.length > 0 && <PublishedKey published={model.published} />}
        </ul>
        <Button
          size="small"
          variant="ghost"
          className="h-5! px-1.5!"
          aria-label={`Log scale for ${title}`}
          aria-pressed={model.log}
          onClick={() => rescale(name)}
        >
          log
        </Button>
      </figcaption>
      <div className="relative min-h-0 flex-1">
        <div
          ref={host}
          role="img"
          aria-label={`${title} against time. Drag to zoom.`}
          className="absolute inset-0 overflow-hidden [&_.u-cursor-x]:border-faint! [&_.u-select]:bg-accent/15!"
        />
        <span aria-hidden className="absolute bottom-0 left-1.5 text-[11px] text-muted">
          {withUnit('t', timeUnit)}
        </span>
        <span
          data-time
          className="pointer-events-none absolute top-1.5 right-4 bg-surface/85 text-xs text-muted tabular-nums"
        />
      </div>
    </figure>
  );
}

function rescale(name: string): void {
  const { rescale: before = [] } = currentView();
  const after = before.includes(name) ? before.filter((it) => it !== name) : [...before, name];
  changeView({ rescale: after.length > 0 ? after : undefined });
}

function PublishedKey({ published }: Pick<PlotModel, 'published'>) {
  const entries = published.map(
    ({ value, time, source }) =>
      `${value}${time === undefined ? '' : ` at t = ${time}`} (${source})`,
  );
  return (
    <li>
      <Tooltip content={entries.join('; ')}>
        <button type="button" className="flex cursor-help! items-center gap-1.5 text-muted">
          {published.some(({ time }) => time !== undefined) ? (
            <Diamond aria-hidden className="size-2.5 text-ink" />
          ) : (
            <span className="w-3 border-t border-dashed border-ink" />
          )}
          Published
        </button>
      </Tooltip>
    </li>
  );
}
