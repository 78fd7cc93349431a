import { nonFiniteCode, patchSize, patchValues, type Patch } from '../frames/frame.ts';
import type { Grid } from '../spec/grid.ts';
import type { Plane } from './display.ts';
import { clamp, type Region } from './projection.ts';

/** Samples of a field on a plane, in rows from the bottom. */
export interface Raster {
  values: Float32Array;
  width: number;
  height: number;
  /** The last row and column may reach past the domain, where a stride does not divide it. */
  region: Region;
  min: number;
  max: number;
  /** The gap between two values that the frame can tell apart. */
  quantum: number;
  /** Cells averaged along each axis. */
  stride: number;
}

/** The patch's samples on `plane`, if it reaches there. */
export function rasterOf(patch: Patch, grid: Grid, plane: Plane): Raster | undefined {
  const { from, to, stride, min, max } = patch;
  const { across, up, normal, layer } = plane;
  if (layer < from[normal] || layer >= to[normal]) return undefined;
  const size = patchSize(patch);
  const [width, height] = [size[across], size[up]];
  const steps = [1, size[0], size[0] * size[1]];
  const first = Math.floor((layer - from[normal]) / stride) * steps[normal];
  let { codes } = patch;
  if (size[normal] > 1) {
    codes = new Uint16Array(width * height);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        codes[row * width + column] = patch.codes[first + row * steps[up] + column * steps[across]];
      }
    }
  }
  const edge = (axis: number, samples: number) =>
    grid.min[axis] + (from[axis] + samples * stride) * grid.spacing[axis];
  return {
    values: patchValues({ ...patch, codes }),
    width,
    height,
    region: {
      left: edge(across, 0),
      right: edge(across, width),
      bottom: edge(up, 0),
      top: edge(up, height),
    },
    min,
    max,
    quantum: (max - min) / (nonFiniteCode(patch.bits) - 1),
    stride,
  };
}

export function covers({ region }: Raster, { left, right, bottom, top }: Region): boolean {
  const slack = 1e-6 * (region.right - region.left);
  return (
    left >= region.left - slack &&
    right <= region.right + slack &&
    bottom >= region.bottom - slack &&
    top <= region.top + slack
  );
}

export function overlap(a: Region, b: Region): Region {
  return {
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
    top: Math.min(a.top, b.top),
  };
}

const columnAt = ({ region, width }: Raster, u: number) =>
  clamp(((u - region.left) / (region.right - region.left)) * width - 0.5, 0, width - 1);

const rowAt = ({ region, height }: Raster, v: number) =>
  clamp(((v - region.bottom) / (region.top - region.bottom)) * height - 0.5, 0, height - 1);

export function nearestValue(raster: Raster, u: number, v: number): number {
  return raster.values[
    Math.round(rowAt(raster, v)) * raster.width + Math.round(columnAt(raster, u))
  ];
}

export function interpolate(raster: Raster, u: number, v: number): number {
  const { values, width } = raster;
  const [x, y] = [columnAt(raster, u), rowAt(raster, v)];
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const low = row * width + column;
  const high = y > row ? low + width : low;
  const next = x > column ? 1 : 0;
  const below = values[low] + (values[low + next] - values[low]) * (x - column);
  const above = values[high] + (values[high + next] - values[high]) * (x - column);
  return below + (above - below) * (y - row);
}

/** `a − b` on the samples of `a`. It is zero where `b` does not reach. */
export function subtract(a: Raster, b: Raster): Raster {
  const { width, height, region } = a;
  const values = new Float32Array(width * height);
  // Equal fields would otherwise show their frames' rounding as a pattern.
  const noise = (a.quantum + b.quantum) / 2;
  let [min, max] = [0, 0];
  for (let row = 0; row < height; row++) {
    const v = region.bottom + ((row + 0.5) / height) * (region.top - region.bottom);
    if (height > 1 && (v < b.region.bottom || v > b.region.top)) continue;
    for (let column = 0; column < width; column++) {
      const u = region.left + ((column + 0.5) / width) * (region.right - region.left);
      if (u < b.region.left || u > b.region.right) continue;
      const gap = a.values[row * width + column] - interpolate(b, u, v);
      const value = Math.abs(gap) <= noise ? 0 : gap;
      values[row * width + column] = value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return { ...a, values, min, max, quantum: Math.max(a.quantum, b.quantum) };
}
