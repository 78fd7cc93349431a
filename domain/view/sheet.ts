import { nice } from 'd3-array';
import { colourRange, type ColourRange } from '../colour-maps.ts';
import { formatNumber } from '../format-number.ts';
import type { Frame } from '../frames/frame.ts';
import type { Display } from './display.ts';
import { covers, nearestValue, rasterOf, type Raster } from './raster.ts';

/** One frame, cut along a display's plane. Each list of rasters has the finest first. */
export interface Sheet {
  field: Raster[];
  surface: Raster[];
  velocity?: [Raster, Raster];
}

export function sheetOf({ patches }: Frame, display: Display): Sheet {
  const { grid, plane, field, surface, flow } = display;
  const size = ({ region }: Raster) => (region.right - region.left) * (region.top - region.bottom);
  const rastersOf = (name: string) =>
    patches
      .flatMap((patch) => (patch.field === name && rasterOf(patch, grid, plane)) || [])
      .sort((a, b) => a.stride - b.stride || size(a) - size(b));
  const own = rastersOf(field.name);
  const [across, up] = (flow?.fields ?? []).map((name) => rastersOf(name)[0]);
  return {
    field: own,
    surface: surface.field === field.name ? own : rastersOf(surface.field),
    velocity: across && up ? [across, up] : undefined,
  };
}

export function extentOf(rasters: { min: number; max: number }[]): ColourRange {
  return [Math.min(...rasters.map(({ min }) => min)), Math.max(...rasters.map(({ max }) => max))];
}

/** A range that follows the data is rounded outwards, so that it holds still between frames. */
export function shownRange({ field, range }: Display, [min, max]: ColourRange): ColourRange {
  if (range) return range;
  const [low, high] = colourRange(field, min, max);
  return field.range || field.categories ? [low, high] : nice(low, high, 16);
}

/** The field's value at a point, with no more digits than the frame holds. */
export function readValue(sheet: Sheet, { field }: Display, [u, v]: number[]): string | undefined {
  const raster = sheet.field.find((it) => covers(it, { left: u, right: u, bottom: v, top: v }));
  if (!raster) return undefined;
  const value = nearestValue(raster, u, v);
  if (!Number.isFinite(value)) return 'not finite';
  if (field.categories) return field.categories[Math.round(value)] ?? String(Math.round(value));
  const decade = 10 ** Math.ceil(Math.log10(raster.quantum));
  const text = formatNumber(decade > 0 ? Math.round(value / decade) * decade : value, 6);
  return field.unit ? `${text} ${field.unit}` : text;
}
