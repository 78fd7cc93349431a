import { formatNumber } from '../../../domain/format-number.ts';
import type { Palette } from './palette.ts';

export interface Size {
  width: number;
  height: number;
}

/** A 2D context that draws in CSS pixels. */
export interface Pen {
  context: CanvasRenderingContext2D;
  palette: Palette;
}

export function clearCanvas(canvas: HTMLCanvasElement, size: Size, palette: Palette): Pen {
  const [width, height] = [size.width, size.height].map((it) => Math.round(it * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d')!;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, size.width, size.height);
  context.font = palette.font;
  return { context, palette };
}

export function strokeLine({ context }: Pen, points: number[][], colour: string, width = 1): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round' });
  context.stroke();
}

export function writeLabel(
  { context, palette }: Pen,
  text: string,
  [x, y]: number[],
  align: 'left' | 'center' | 'right' | 'upright' = 'center',
): void {
  context.save();
  context.translate(x, y);
  if (align === 'upright') context.rotate(-Math.PI / 2);
  context.textAlign = align === 'upright' ? 'center' : align;
  context.textBaseline = 'middle';
  context.fillStyle = palette.muted;
  context.fillText(text, 0, 0);
  context.restore();
}

export function widestLabel({ context }: Pen, labels: string[]): number {
  return Math.max(0, ...labels.map((label) => context.measureText(label).width));
}

export const tickLabel = (value: number) => formatNumber(value, 7).replaceAll('-', '−');

export const withUnit = (title: string, unit?: string) => (unit ? `${title} (${unit})` : title);
