import type { CurvePanel } from '../../domain/formats/curves-svg.ts';
import type { DiagnosticInfo, Preset } from '../../domain/models/definition.ts';
import type { Edit } from '../../domain/runs.ts';
import { timeAtStep } from '../../domain/view/timeline.ts';
import { positionsOf, traceOf, type Trace } from '../../domain/view/traces.ts';
import type { Palette } from '../viewport/drawing/palette.ts';
import { withUnit } from '../viewport/drawing/pen.ts';
import type { Reference } from './references.ts';
import type { SeriesStore, TimeWindow } from './use-series.ts';

const LINE_COLOURS = {
  light: ['#0b7a92', '#d9620f', '#7c4dcc', '#2f8f3e', '#c2317a', '#8a6d00'],
  dark: ['#5cc4d8', '#f59e5b', '#b79af5', '#72cf82', '#f285b9', '#d9bd4c'],
};
const NO_TRACE: Trace = { times: [], values: [], nonFiniteTimes: [] };

export interface PlotLine {
  label: string;
  colour: string;
  dashed: boolean;
  /** The line as it is now. */
  trace(): Trace;
}

export interface PlotModel {
  diagnostics: DiagnosticInfo[];
  log: boolean;
  lines: PlotLine[];
  published: NonNullable<Preset['published']>;
}

interface PlotSources {
  /** The selected run, then the one that it is compared with. */
  runs: { diagnostics: DiagnosticInfo[]; store: SeriesStore }[];
  references: Reference[];
  published: PlotModel['published'];
  rescaled: string[];
  scheme: Palette['scheme'];
}

export function plotModel(diagnostics: DiagnosticInfo[], sources: PlotSources): PlotModel {
  const { runs, references, published, rescaled, scheme } = sources;
  const isPlotted = ({ diagnostic }: { diagnostic: string }) =>
    diagnostics.some(({ name }) => name === diagnostic);
  const ofRuns = diagnostics.flatMap(({ name }) =>
    runs.flatMap(({ diagnostics: known, store }, run) => {
      const info = known.find((it) => it.name === name);
      if (!info) return [];
      const { title, unit } = info;
      const label = [withUnit(title, unit), ...(runs.length > 1 ? ['AB'[run]] : [])].join(', ');
      const trace = () => {
        const { whole, detail = whole } = store.getState();
        return detail ? traceOf(detail, name) : NO_TRACE;
      };
      return [{ label, dashed: run > 0, trace }];
    }),
  );
  const ofFiles = references
    .filter(isPlotted)
    .map(({ label, trace }) => ({ label, dashed: true, trace: () => trace }));
  const colours = LINE_COLOURS[scheme];
  return {
    diagnostics,
    log: Boolean(diagnostics[0].log) !== rescaled.includes(diagnostics[0].name),
    lines: [...ofRuns, ...ofFiles].map((line, index) => ({
      ...line,
      colour: colours[index % colours.length],
    })),
    published: published.filter(isPlotted),
  };
}

/** The times of a run's steps, from the finest buckets at hand. */
export function timesOfSteps(store: SeriesStore, steps: number[]): number[] {
  const { whole } = store.getState();
  const positions = whole ? positionsOf(whole) : [];
  return steps.map((step) => timeAtStep(positions, step));
}

export const stepsOfEdits = (edits: Edit[]) => [
  ...new Set(edits.flatMap(({ step }) => step ?? [])),
];

export function timeExtent({ lines, published }: PlotModel): TimeWindow {
  const ends = lines.flatMap((line) => {
    const { times } = line.trace();
    return times.length > 0 ? [times[0], times.at(-1)!] : [];
  });
  const times = [0, ...ends, ...published.flatMap(({ time }) => time ?? [])];
  const [from, to] = [Math.min(...times), Math.max(...times)];
  return [from, to > from ? to : from + 1];
}

/** A plot as it is on the page, for saving. */
export function svgPanel(
  model: PlotModel,
  timeLabel: string,
  editTimes: number[],
  [from, to] = timeExtent(model),
): CurvePanel {
  const curves = model.lines.map(({ label, trace }) => {
    const { times, values } = trace();
    const inside = (_: unknown, index: number) => times[index] >= from && times[index] <= to;
    return { label, x: times.filter(inside), y: values.filter(inside).map((it) => it ?? NaN) };
  });
  const published = model.published
    .filter(({ time = from }) => time >= from && time <= to)
    .map(({ source, time, value }) =>
      time === undefined
        ? { label: source, x: [from, to], y: [value, value] }
        : { label: source, x: [time], y: [value], style: 'points' as const },
    );
  return {
    title: model.diagnostics.map(({ title }) => title).join(', '),
    x: { label: timeLabel },
    y: { label: model.diagnostics[0].unit ?? '', log: model.log },
    series: [...curves, ...published],
    marks: editTimes.map((x) => ({ x, label: 'edit' })),
  };
}
