import type { Pair, Region } from './projection.ts';
import { interpolate, type Raster } from './raster.ts';

/** A velocity field to draw, and where. */
interface Flow {
  velocity: [Raster, Raster];
  region: Region;
  /** The length of one pixel. */
  pixel: number;
  isSolid?(u: number, v: number): boolean;
}

export type Line = Pair[];

/** An arrow's shaft or a streamline. */
interface FlowLine {
  line: Line;
  heads: Line[];
}

const ARROW_SPACING_PIXELS = 26;
const LINE_SPACING_PIXELS = 11;
const LINE_STEP_PIXELS = 4;
const SHORTEST_LINE_STEPS = 12;
const LONGEST_LINE_STEPS = 1200;
const STEPS_BETWEEN_HEADS = 45;
const HEAD_PIXELS = 4.5;
/** Below this share of the top speed, an 8-bit frame says little about direction. */
const SLOWEST = 0.02;
/** Solid material is slightly porous, and what seeps through it would only clutter the picture. */
const SLOWEST_IN_SOLID = 0.15;

function topSpeed({ velocity }: Flow): number {
  return Math.max(...velocity.flatMap(({ min, max }) => [Math.abs(min), Math.abs(max)]));
}

function isDrawn({ isSolid }: Flow, u: number, v: number, share: number): boolean {
  return share > SLOWEST_IN_SOLID || (share > SLOWEST && !isSolid?.(u, v));
}

function head([u, v]: Pair, angle: number, size: number): Line {
  const barb = (turn: number): Pair => [
    u - size * Math.cos(angle + turn),
    v - size * Math.sin(angle + turn),
  ];
  return [barb(0.5), [u, v], barb(-0.5)];
}

/** Points anchored to the domain's coordinates, so that they stay put while the user pans. */
function* lattice({ left, right, bottom, top }: Region, spacing: number): Generator<Pair> {
  const first = (edge: number) => (Math.ceil(edge / spacing - 0.5) + 0.5) * spacing;
  for (let v = first(bottom); v < top; v += spacing) {
    for (let u = first(left); u < right; u += spacing) yield [u, v];
  }
}

/** Their lengths are in proportion to speed. */
export function arrows(flow: Flow): FlowLine[] {
  const { velocity, region, pixel } = flow;
  const spacing = ARROW_SPACING_PIXELS * pixel;
  const fastest = topSpeed(flow);
  return [...lattice(region, spacing)].flatMap(([u, v]) => {
    const [du, dv] = velocity.map((component) => interpolate(component, u, v) / fastest);
    const share = Math.hypot(du, dv);
    const reach = (0.48 * spacing) / Math.max(1, share);
    if (share * reach < 1.5 * pixel || !isDrawn(flow, u, v, share)) return [];
    const tip: Pair = [u + du * reach, v + dv * reach];
    const line: Line = [[u - du * reach, v - dv * reach], tip];
    const headSize = Math.min(HEAD_PIXELS * pixel, share * reach);
    return [{ line, heads: [head(tip, Math.atan2(dv, du), headSize)] }];
  });
}

/** Evenly spaced lines with arrowheads: each ends where it enters a bin that another has taken. */
export function streamlines(flow: Flow): FlowLine[] {
  const { velocity, region, pixel } = flow;
  const fastest = topSpeed(flow);
  const spacing = LINE_SPACING_PIXELS * pixel;
  const binSize = spacing / 2;
  const columns = Math.ceil((region.right - region.left) / binSize) + 1;
  const binOf = ([u, v]: Pair) =>
    Math.floor((v - region.bottom) / binSize) * columns + Math.floor((u - region.left) / binSize);
  const taken = new Set<number>();

  function direction([u, v]: Pair): Pair | undefined {
    if (u < region.left || u > region.right || v < region.bottom || v > region.top) return;
    const du = interpolate(velocity[0], u, v);
    const dv = interpolate(velocity[1], u, v);
    const speed = Math.hypot(du, dv);
    return isDrawn(flow, u, v, speed / fastest) ? [du / speed, dv / speed] : undefined;
  }

  function trace(seed: Pair, length: number, own: Set<number>): Line {
    const line: Line = [];
    let point = seed;
    while (line.length < LONGEST_LINE_STEPS) {
      const [u, v] = point;
      const start = direction(point);
      const middle = start && direction([u + (start[0] * length) / 2, v + (start[1] * length) / 2]);
      if (!middle) break;
      const next: Pair = [u + middle[0] * length, v + middle[1] * length];
      const bin = binOf(next);
      if (taken.has(bin) || (own.has(bin) && bin !== binOf(point))) break;
      own.add(bin);
      line.push((point = next));
    }
    return line;
  }

  const isClear = (bin: number) =>
    [-columns, 0, columns].every((row) => [-1, 0, 1].every((it) => !taken.has(bin + row + it)));

  const lines: FlowLine[] = [];
  // Coarse seeds first: the long lines that they start then shape the rest.
  for (const seed of [8, 4, 2, 1].flatMap((factor) => [...lattice(region, factor * spacing)])) {
    if (!direction(seed) || !isClear(binOf(seed))) continue;
    const own = new Set([binOf(seed)]);
    const ahead = trace(seed, LINE_STEP_PIXELS * pixel, own);
    const line = [...trace(seed, -LINE_STEP_PIXELS * pixel, own).reverse(), seed, ...ahead];
    if (line.length < SHORTEST_LINE_STEPS) continue;
    for (const bin of own) taken.add(bin);
    lines.push({ line, heads: headsAlong(line, HEAD_PIXELS * pixel) });
  }
  return lines;
}

function headsAlong(line: Line, size: number): Line[] {
  const count = Math.round(line.length / STEPS_BETWEEN_HEADS);
  return Array.from({ length: count }, (_, index) => {
    const at = Math.floor(((index + 0.5) / count) * line.length);
    const [[u0, v0], [u1, v1]] = [line[at - 1], line[at]];
    return head(line[at], Math.atan2(v1 - v0, u1 - u0), size);
  });
}
