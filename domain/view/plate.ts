import { colourise } from '../colour-maps.ts';
import type { Frame } from '../frames/frame.ts';
import { contourLines } from '../geometry/contour.ts';
import type { Position } from '../run-plan.ts';
import { sheetDifference } from './comparison.ts';
import type { Display } from './display.ts';
import { arrows, streamlines, type Line } from './flow.ts';
import type { Projection } from './projection.ts';
import { nearestValue, overlap } from './raster.ts';
import { extentOf, sheetOf, shownRange, type Sheet } from './sheet.ts';
import { strokeStrip, type Stroke } from './strokes.ts';

/** All that a flat picture draws of one frame, or of two runs' frames, ready to upload. */
export interface Plate {
  positions: Position[];
  sheet: Sheet;
  /** Arrows, streamlines and the other run's interface. */
  strokes: Float32Array;
}

interface PlateSource {
  frame: Frame;
  display: Display;
}

const DARK_INK = [16, 20, 26, 170];
const LIGHT_INK = [255, 255, 255, 200];
/** Dark ink reads better on colours lighter than this, out of 255. */
const LIGHT_FROM = 130;
const FLOW_PIXELS = 1.1;
const OTHER_INTERFACE = { colour: [253, 200, 50, 255], width: 2 };
const OTHER_CASING = { colour: [11, 14, 18, 190], width: 4 };
const DASH_PIXELS = 11;

/**
 * `sources` is one run, or the two that share the picture. Without a projection there are no
 * strokes. Gives nothing while a frame lacks the field or the slice on display.
 */
export function plateOf(sources: PlateSource[], projection?: Projection): Plate | undefined {
  const displays = sources.map(({ display }) => display);
  const sheets = sources.map(({ frame, display }) => sheetOf(frame, display));
  if (sheets.some(({ field }) => field.length === 0)) return undefined;
  const [display, [own, other]] = [displays[0], sheets];
  const sheet = other && display.subtracts ? sheetDifference(own, other, displays) : own;
  const strokes = projection
    ? [
        ...flowStrokes(sheet, display, projection),
        ...(other ? interfaceStrokes(other, displays[1], projection) : []),
      ]
    : [];
  return {
    positions: sources.map(({ frame: { step, time } }) => ({ step, time })),
    sheet: { field: sheet.field, surface: sheet.surface },
    strokes: strokeStrip(strokes),
  };
}

export function buffersOf({ sheet: { field, surface }, strokes }: Plate): ArrayBufferLike[] {
  const arrays = [strokes, ...[...field, ...surface].map(({ values }) => values)];
  return [...new Set(arrays.map(({ buffer }) => buffer))];
}

/** Arrows or streamlines, each dark if it runs over light colours and light otherwise. */
function flowStrokes(sheet: Sheet, display: Display, projection: Projection): Stroke[] {
  const { flow, colours, mask } = display;
  const [{ velocity }, [field], [surface]] = [sheet, sheet.field, sheet.surface];
  if (!flow || !velocity) return [];
  const range = shownRange(display, extentOf(sheet.field));
  const { level } = display.surface;

  function inkFor(line: Line) {
    const values = line.map(([u, v]) => nearestValue(field, u, v));
    const beneath = colourise(values, colours, range);
    let lightness = 0;
    for (let at = 0; at < beneath.length; at += 4) {
      lightness += 0.3 * beneath[at] + 0.59 * beneath[at + 1] + 0.11 * beneath[at + 2];
    }
    return lightness > LIGHT_FROM * line.length ? DARK_INK : LIGHT_INK;
  }

  const lines = (flow.style === 'arrows' ? arrows : streamlines)({
    velocity,
    region: overlap(projection.visible, velocity[0].region),
    pixel: 1 / projection.scale,
    isSolid:
      mask &&
      surface &&
      ((u, v) => (nearestValue(surface, u, v) - level) / (mask.solid - level) > 0),
  });
  return lines.flatMap(({ line, heads }) => {
    const colour = inkFor(line);
    return [line, ...heads].map((part) => ({ line: part, colour, width: FLOW_PIXELS }));
  });
}

/** Dashed, like the other run's curves. */
function interfaceStrokes({ surface: [raster] }: Sheet, display: Display, { scale }: Projection) {
  if (!raster || !display.contour || display.scene === 'profile') return [];
  const { values, width, height, region } = raster;
  const lines = contourLines(
    values,
    {
      cells: [width, height, 1],
      min: [region.left, region.bottom, 0],
      max: [region.right, region.top, 1],
    },
    display.surface,
  ).map(({ points, closed }) => (closed ? [...points, points[0]] : points));
  return [OTHER_CASING, OTHER_INTERFACE].flatMap((pen) =>
    lines.map((line): Stroke => ({ line, ...pen, dash: DASH_PIXELS / scale })),
  );
}
