import type { Outline } from '../../../domain/models/definition.ts';
import { OUTLINE_COLOURS } from './palette.ts';
import { strokeLine, type Pen } from './pen.ts';

const CASING = '#0b0e12b3';
const HEAD_PIXELS = 7;

export function drawOutlines(
  pen: Pen,
  outlines: Outline[],
  toScreen: (point: number[]) => number[],
): void {
  const strokes = outlines.flatMap(({ points, closed, arrow, tone }) => {
    const line = (closed ? [...points, points[0]] : points).map(toScreen);
    const width = !arrow && (tone === 'inflow' || tone === 'outflow') ? 3 : 1.5;
    const parts = arrow && line.length > 1 ? [line, arrowhead(line)] : [line];
    return parts.map((part) => ({ part, width, colour: OUTLINE_COLOURS[tone] }));
  });
  pen.context.save();
  pen.context.lineCap = 'round';
  for (const { part, width } of strokes) strokeLine(pen, part, CASING, width + 2);
  for (const { part, width, colour } of strokes) strokeLine(pen, part, colour, width);
  pen.context.restore();
}

function arrowhead(line: number[][]): number[][] {
  const [[fromX, fromY], [x, y]] = line.slice(-2);
  const angle = Math.atan2(y - fromY, x - fromX);
  const size = Math.min(HEAD_PIXELS, Math.hypot(x - fromX, y - fromY));
  const barb = (turn: number) => [
    x - size * Math.cos(angle + turn),
    y - size * Math.sin(angle + turn),
  ];
  return [barb(0.55), [x, y], barb(-0.55)];
}
