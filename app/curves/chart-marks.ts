import type uPlot from 'uplot';
import type { Trace } from '../../domain/view/traces.ts';
import type { Palette } from '../viewport/drawing/palette.ts';
import { strokeLine } from '../viewport/drawing/pen.ts';
import type { PlotModel } from './plot-model.ts';

export interface ChartMarks {
  traces: Trace[];
  editTimes: number[];
  /** The time in view, while that is in the past. */
  playhead?: number;
}

const MARK_PIXELS = 4;

/** Edits, the playhead, published values and non-finite samples. */
export function drawMarks(
  plot: uPlot,
  palette: Palette,
  published: PlotModel['published'],
  marks: ChartMarks,
): void {
  const { ctx: context, bbox } = plot;
  const pen = { context, palette };
  const [size, thin] = [MARK_PIXELS * devicePixelRatio, devicePixelRatio];
  const [right, bottom] = [bbox.left + bbox.width, bbox.top + bbox.height];
  const xOf = (time: number) => plot.valToPos(time, 'x', true);
  const upright = (time: number) => [
    [xOf(time), bbox.top],
    [xOf(time), bottom],
  ];

  context.save();
  context.beginPath();
  context.rect(bbox.left - size, bbox.top - size, bbox.width + 2 * size, bbox.height + 2 * size);
  context.clip();
  context.setLineDash([2 * thin, 3 * thin]);
  for (const time of marks.editTimes) strokeLine(pen, upright(time), palette.muted, thin);

  for (const { time, value } of published) {
    const y = plot.valToPos(value, 'y', true);
    context.setLineDash(time === undefined ? [6 * thin, 4 * thin] : []);
    const x = xOf(time ?? 0);
    const level = [
      [bbox.left, y],
      [right, y],
    ];
    const diamond = [
      [x - size, y],
      [x, y - size],
      [x + size, y],
      [x, y + size],
      [x - size, y],
    ];
    strokeLine(pen, time === undefined ? level : diamond, palette.ink, thin);
  }

  context.setLineDash([]);
  if (marks.playhead !== undefined)
    strokeLine(pen, upright(marks.playhead), palette.accent, 2 * thin);
  for (const x of new Set(
    marks.traces.flatMap((it) => it.nonFiniteTimes.map((time) => Math.round(xOf(time)))),
  )) {
    for (const lean of [-size, size]) {
      strokeLine(
        pen,
        [
          [x - 0.75 * lean, bottom - 1.5 * size],
          [x + 0.75 * lean, bottom],
        ],
        palette.danger,
        1.25 * thin,
      );
    }
  }
  context.restore();
}
