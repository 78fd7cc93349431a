import { ticks } from 'd3-array';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Trace } from '../../domain/view/traces.ts';
import type { Palette } from '../viewport/drawing/palette.ts';
import { tickLabel, type Size } from '../viewport/drawing/pen.ts';
import { drawMarks, type ChartMarks } from './chart-marks.ts';
import type { PlotModel } from './plot-model.ts';
import type { TimeWindow } from './use-series.ts';

const CHARACTER_PIXELS = 6.8;
/** Float32 diagnostics differ by rounding below this share of their size. */
const FLATTEST = 2e-6;

interface ChartEvents {
  onZoom(window: TimeWindow | undefined): void;
  onHover(time: number | undefined): void;
}

interface ChartContent extends ChartMarks {
  traces: Trace[];
  window: TimeWindow;
}

/** One uPlot of diagnostics against time. */
export class Chart {
  private readonly plot: uPlot;
  private content: ChartContent = { traces: [], window: [0, 1], editTimes: [] };

  constructor(
    parent: HTMLElement,
    size: Size,
    private readonly model: PlotModel,
    palette: Palette,
    events: ChartEvents,
  ) {
    const axis: uPlot.Axis = {
      font: palette.font,
      stroke: palette.muted,
      grid: { stroke: palette.line, width: 1, filter: (_, splits) => splits },
      ticks: { show: false },
      values: (_, splits) => splits.map((value) => (value === null ? '' : tickLabel(value))),
    };
    const options: uPlot.Options = {
      ...size,
      padding: [6, 18, 0, 0],
      legend: { show: false },
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 6 },
        bind: { dblclick: () => () => (events.onZoom(undefined), null) },
      },
      scales: {
        x: { time: false, range: () => this.content.window },
        y: { distr: model.log ? 3 : 1, range: (_, min, max) => this.valueRange(min, max) },
      },
      axes: [
        { ...axis, size: 22, gap: 7, space: 72 },
        {
          ...axis,
          space: 26,
          size: (_, labels) =>
            12 + CHARACTER_PIXELS * Math.max(5, ...(labels ?? []).map((it) => it.length)),
          ...(model.log && {
            filter: (_, splits) => splits,
            splits: (_, __, min, max) => logTicks(min, max),
          }),
        },
      ],
      series: [
        {},
        ...model.lines.map(({ colour, dashed }): uPlot.Series => ({
          stroke: colour,
          width: 1.5,
          dash: dashed ? [5 * devicePixelRatio, 3 * devicePixelRatio] : undefined,
          points: { size: 4, space: 16, fill: colour },
        })),
      ],
      hooks: {
        draw: [(plot) => drawMarks(plot, palette, model.published, this.content)],
        setCursor: [
          (plot) => {
            const { left = -1 } = plot.cursor;
            events.onHover(left < 0 ? undefined : plot.posToVal(left, 'x'));
          },
        ],
        setSelect: [
          (plot) => {
            const { left, width } = plot.select;
            if (width > 0)
              events.onZoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
    this.plot = new uPlot(options, [[], ...model.lines.map(() => [])], parent);
  }

  show(content: ChartContent): void {
    this.content = content;
    const drawable = (value: number | null) =>
      this.model.log && value !== null && value <= 0 ? null : value;
    this.plot.setData(
      uPlot.join(content.traces.map(({ times, values }) => [times, values.map(drawable)])),
    );
  }

  dispose(): void {
    this.plot.destroy();
  }

  private valueRange(min: number | null, max: number | null): uPlot.Range.MinMax {
    const { log, published } = this.model;
    const [from, to] = this.content.window;
    const marked = published
      .filter(({ time = from }) => time >= from && time <= to)
      .map(({ value }) => value);
    const values = [min, max, ...marked].filter(
      (it): it is number => Number.isFinite(it) && (!log || it! > 0),
    );
    if (values.length === 0) return log ? [0.1, 10] : [0, 1];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (log) {
      const margin = Math.max(1.1, (high / low) ** 0.06);
      return [low / margin, high * margin];
    }
    const margin =
      high > low
        ? Math.max(0.08 * (high - low), FLATTEST * Math.abs(high))
        : 0.05 * Math.abs(high) || 1;
    return [low - margin, high + margin];
  }
}

/** Few enough for a low plot, however many decades it spans. */
function logTicks(min: number, max: number): number[] {
  const decades = ticks(Math.log10(min), Math.log10(max), 3).filter(Number.isInteger);
  return decades.length > 1 ? decades.map((it) => Number(`1e${it}`)) : ticks(min, max, 3);
}
