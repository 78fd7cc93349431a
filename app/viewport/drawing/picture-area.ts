import type { Box } from '../../../domain/view/projection.ts';
import type { Size } from './pen.ts';

const NARROW_PIXELS = 560;

/** On a narrow, upright screen the colour bar lies below the picture, to leave it the full width. */
export const barLiesBelow = ({ width, height }: Size) =>
  width < NARROW_PIXELS && height > 0.8 * width;

/** What is left for the picture, inside its caption, axes and colour bar. */
export function pictureArea(size: Size): Box {
  const [left, right, top, bottom] = barLiesBelow(size) ? [48, 18, 36, 84] : [60, 96, 36, 42];
  return {
    x: left,
    y: top,
    width: Math.max(1, size.width - left - right),
    height: Math.max(1, size.height - top - bottom),
  };
}
