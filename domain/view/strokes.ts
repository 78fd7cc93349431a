import type { Line } from './flow.ts';
import type { Pair } from './projection.ts';

/** A line on a plane that keeps its width at any zoom. */
export interface Stroke {
  line: Line;
  /** Red, green, blue and opacity, out of 255. */
  colour: readonly number[];
  /** In pixels. */
  width: number;
  /** The length of a dash with its gap, in the plane's units. */
  dash?: number;
}

/** What a vertex holds, in order, and how many numbers each takes. */
export const STROKE_VERTEX = { point: 2, outwards: 2, side: 1, width: 1, dashes: 1, colour: 4 };
export const STROKE_VERTEX_SIZE = Object.values(STROKE_VERTEX).reduce((sum, it) => sum + it);

/** In half widths: a sharper corner is drawn thinner instead. */
const LONGEST_MITRE = 2.5;

/** All strokes as one triangle strip. Repeated vertices carry it unseen from one to the next. */
export function strokeStrip(strokes: Stroke[]): Float32Array<ArrayBuffer> {
  const count = strokes.reduce((sum, { line }) => sum + 2 * line.length + 2, 0);
  const strip = new Float32Array(count * STROKE_VERTEX_SIZE);
  let offset = 0;
  for (const { line, colour, width, dash = Infinity } of strokes) {
    const [red, green, blue, opacity] = colour.map((it) => it / 255);
    let length = 0;
    for (const [index, [u, v]] of line.entries()) {
      const [before, after] = [line[index - 1], line[index + 1]];
      if (before) length += Math.hypot(u - before[0], v - before[1]);
      const [du, dv] = mitre(before, line[index], after);
      for (const side of [...(before ? [] : [1]), 1, -1, ...(after ? [] : [-1])]) {
        strip.set([u, v, du, dv, side, width, length / dash, red, green, blue, opacity], offset);
        offset += STROKE_VERTEX_SIZE;
      }
    }
  }
  return strip;
}

function leftOf(from: Pair, to: Pair): Pair {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  return [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
}

/** From a point of the line to its left edge, for a half width of one. */
function mitre(before: Pair | undefined, point: Pair, after: Pair | undefined): Pair {
  if (!before || !after) return leftOf(before ?? point, after ?? point);
  const [a, b] = [leftOf(before, point), leftOf(point, after)];
  const stretch = 1 / Math.max(1 + a[0] * b[0] + a[1] * b[1], 2 / LONGEST_MITRE ** 2);
  return [(a[0] + b[0]) * stretch, (a[1] + b[1]) * stretch];
}
