import { ticks } from 'd3-array';
import type { Box } from '../../../domain/view/projection.ts';
import { strokeLine, tickLabel, widestLabel, writeLabel, type Pen } from './pen.ts';

const TICK_PIXELS = 4;

export interface AxisScale {
  title: string;
  from: number;
  to: number;
}

/** Round values on a scale `pixels` long, each with its share of the way along it. */
export function ticksAlong(from: number, to: number, pixels: number, spacing: number) {
  // An end that is round but for the last bit still gets its tick.
  const slack = 1e-6 * (to - from);
  return ticks(from - slack, to + slack, Math.max(2, pixels / spacing)).map((value) => ({
    label: tickLabel(value),
    share: (value - from) / (to - from),
  }));
}

export function drawAxes(pen: Pen, frame: Box, across: AxisScale, up: AxisScale): void {
  const { x, y, width, height } = frame;
  const { context, palette } = pen;
  const bottom = y + height;
  Object.assign(context, { strokeStyle: palette.rule, lineWidth: 1 });
  context.strokeRect(x - 0.5, y - 0.5, width + 1, height + 1);

  for (const { label, share } of ticksAlong(across.from, across.to, width, 80)) {
    const at = x + share * width;
    strokeLine(
      pen,
      [
        [at, bottom],
        [at, bottom + TICK_PIXELS],
      ],
      palette.rule,
    );
    writeLabel(pen, label, [at, bottom + 16]);
  }
  writeLabel(pen, across.title, [x + width / 2, bottom + 31]);

  const marks = ticksAlong(up.from, up.to, height, 70);
  for (const { label, share } of marks) {
    const at = bottom - share * height;
    strokeLine(
      pen,
      [
        [x - TICK_PIXELS, at],
        [x, at],
      ],
      palette.rule,
    );
    writeLabel(pen, label, [x - 11, at], 'right');
  }
  const labelWidth = widestLabel(
    pen,
    marks.map(({ label }) => label),
  );
  writeLabel(pen, up.title, [Math.max(7, x - labelWidth - 24), y + height / 2], 'upright');
}
