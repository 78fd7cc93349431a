import { toPixel } from '../../../domain/view/projection.ts';
import { drawAxes } from '../drawing/axes.ts';
import { clearCanvas, strokeLine, withUnit } from '../drawing/pen.ts';
import type { Painter } from '../use-painter.ts';
import { acrossScale, type FlatScene } from './flat-painter.ts';

/** Keeps a plateau at the end of the range clear of the frame. */
const HEADROOM = 0.06;

/** Draws a field on a grid of one axis as a curve. */
export class ProfilePainter implements Painter<FlatScene> {
  constructor(
    _host: HTMLDivElement,
    private readonly canvas: HTMLCanvasElement,
  ) {}

  paint({ look, plate, range: [low, high] }: FlatScene, onDrawn: () => void): void {
    const { display, projection, size, palette } = look;
    const { frame } = projection;
    const pen = clearCanvas(this.canvas, size, palette);
    const [from, to] = [low - HEADROOM * (high - low), high + HEADROOM * (high - low)];
    const title = withUnit(display.field.title, display.field.unit);
    drawAxes(pen, frame, acrossScale(look), { title, from, to });

    const heightOf = (value: number) => frame.y + (frame.height * (to - value)) / (to - from);
    const [{ values, region }] = plate.sheet.field;
    const spacing = (region.right - region.left) / values.length;
    const curve = Array.from(values, (value, index) => [
      toPixel(projection, [region.left + (index + 0.5) * spacing, 0])[0],
      heightOf(value),
    ]);
    pen.context.save();
    pen.context.beginPath();
    pen.context.rect(frame.x, frame.y, frame.width, frame.height);
    pen.context.clip();
    if (display.contour && display.field.name === display.surface.field) {
      const level = heightOf(display.surface.level);
      strokeLine(
        pen,
        [
          [frame.x, level],
          [frame.x + frame.width, level],
        ],
        palette.line,
      );
    }
    strokeLine(pen, curve, palette.accent, 2);
    pen.context.restore();
    onDrawn();
  }
}
