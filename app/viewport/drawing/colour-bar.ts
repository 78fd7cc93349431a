import { COLOUR_MAPS, COLOUR_TABLE_SIZE, type ColourRange } from '../../../domain/colour-maps.ts';
import type { Display } from '../../../domain/view/display.ts';
import { clamp, type Box } from '../../../domain/view/projection.ts';
import { ticksAlong } from './axes.ts';
import { widestLabel, withUnit, writeLabel, type Pen, type Size } from './pen.ts';
import { barLiesBelow, pictureArea } from './picture-area.ts';

const THICKNESS = 10;
const GRADIENT_STOPS = 32;

export function drawColourBar(
  pen: Pen,
  size: Size,
  frame: Box,
  display: Display,
  [low, high]: ColourRange,
): void {
  const below = barLiesBelow(size);
  const length = below
    ? Math.max(frame.width, pictureArea(size).width / 2)
    : clamp(frame.height, 120, 320);
  const x = below ? frame.x + (frame.width - length) / 2 : frame.x + frame.width + 20;
  const y = below ? frame.y + frame.height + 44 : frame.y + (frame.height - length) / 2;
  const { field, colours } = display;
  if (field.categories) return drawLegend(pen, field.categories, [x, y], below, size.width);

  const { context } = pen;
  const gradient = below
    ? context.createLinearGradient(x, 0, x + length, 0)
    : context.createLinearGradient(0, y + length, 0, y);
  for (let stop = 0; stop <= GRADIENT_STOPS; stop++) {
    gradient.addColorStop(stop / GRADIENT_STOPS, COLOUR_MAPS[colours].at(stop / GRADIENT_STOPS));
  }
  context.fillStyle = gradient;
  context.beginPath();
  context.roundRect(x, y, below ? length : THICKNESS, below ? THICKNESS : length, 2);
  context.fill();

  const marks = ticksAlong(low, high, length, below ? 80 : 60);
  for (const { label, share } of marks) {
    if (below) writeLabel(pen, label, [x + share * length, y + THICKNESS + 9]);
    else writeLabel(pen, label, [x + THICKNESS + 5, y + (1 - share) * length], 'left');
  }
  const title = withUnit(field.title, field.unit);
  const beside =
    x +
    THICKNESS +
    18 +
    widestLabel(
      pen,
      marks.map(({ label }) => label),
    );
  if (below) writeLabel(pen, title, [x + length / 2, y + THICKNESS + 23]);
  else writeLabel(pen, title, [Math.min(beside, size.width - 8), y + length / 2], 'upright');
}

function drawLegend(pen: Pen, names: string[], start: number[], inRows: boolean, edge: number) {
  let [x, y] = start;
  for (const [index, name] of names.entries()) {
    const width = widestLabel(pen, [name]) + THICKNESS + 16;
    if (index > 0 && (!inRows || x + width > edge)) [x, y] = [start[0], y + 18];
    pen.context.fillStyle = COLOUR_MAPS.categories.at(index / (COLOUR_TABLE_SIZE - 1));
    pen.context.fillRect(x, y, THICKNESS, THICKNESS);
    writeLabel(pen, name, [x + THICKNESS + 5, y + THICKNESS / 2 + 1], 'left');
    x += width;
  }
}
