import { PathLayer } from '@deck.gl/layers';
import { colourise, type ColourRange } from '../../../domain/colour-maps.ts';
import type { Display } from '../../../domain/view/display.ts';
import { arrows, streamlines, type Line } from '../../../domain/view/flow.ts';
import type { Projection } from '../../../domain/view/projection.ts';
import { nearestValue, overlap } from '../../../domain/view/raster.ts';
import type { Sheet } from '../../../domain/view/sheet.ts';

const DARK_INK = [16, 20, 26, 170] as const;
const LIGHT_INK = [255, 255, 255, 200] as const;
/** Dark ink reads better on colours lighter than this, out of 255. */
const LIGHT_FROM = 130;

/** Arrows or streamlines, each dark if it runs over light colours and light otherwise. */
export function flowLayer(
  { field: [field], surface: [surface], velocity }: Sheet,
  { flow, colours, mask, surface: { level } }: Display,
  projection: Projection,
  range: ColourRange,
) {
  if (!flow || !velocity) return undefined;

  function inkFor(line: Line) {
    const beneath = colourise(
      line.map(([u, v]) => nearestValue(field, u, v)),
      colours,
      range,
    );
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
  const strokes = lines.flatMap(({ line, heads }) => {
    const ink = inkFor(line);
    return [line, ...heads].map((points) => ({ path: points.flat(), ink }));
  });
  return new PathLayer<(typeof strokes)[number]>({
    id: 'flow',
    data: strokes,
    getPath: ({ path }) => path,
    getColor: ({ ink }) => ink,
    getWidth: 1.1,
    widthUnits: 'pixels',
    positionFormat: 'XY',
    _pathType: 'open',
    antialiasing: true,
    parameters: { depthCompare: 'always' },
  });
}
