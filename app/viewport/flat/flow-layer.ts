import { PathLayer } from '@deck.gl/layers';
import { colourise, type ColourRange } from '../../../domain/colour-maps.ts';
import type { Display } from '../../../domain/view/display.ts';
import { arrows, streamlines } from '../../../domain/view/flow.ts';
import type { Projection } from '../../../domain/view/projection.ts';
import { nearestValue, overlap } from '../../../domain/view/raster.ts';
import type { Sheet } from '../../../domain/view/sheet.ts';

const DARK_INK = [16, 20, 26, 190];
const LIGHT_INK = [255, 255, 255, 200];

/** Arrows or streamlines, dark on light colours and light on dark ones. */
export function flowLayer(
  { field, velocity }: Sheet,
  { flow, colours }: Display,
  projection: Projection,
  range: ColourRange,
): PathLayer | undefined {
  if (!flow || !velocity || field.length === 0) return undefined;
  const lines = (flow.style === 'arrows' ? arrows : streamlines)({
    velocity,
    region: overlap(projection.visible, velocity[0].region),
    pixel: 1 / projection.scale,
  });
  const points = lines.flat();
  const beneath = points.map(([u, v]) => nearestValue(field[0], u, v));
  const inks = colourise(beneath, colours, range);
  for (let at = 0; at < inks.length; at += 4) {
    const lightness = 0.3 * inks[at] + 0.59 * inks[at + 1] + 0.11 * inks[at + 2];
    inks.set(lightness > 150 ? DARK_INK : LIGHT_INK, at);
  }
  let count = 0;
  return new PathLayer({
    id: 'flow',
    data: {
      length: lines.length,
      startIndices: lines.map((line) => (count += line.length) - line.length),
      attributes: {
        getPath: { value: new Float32Array(points.flat()), size: 2 },
        getColor: { value: inks, size: 4, normalized: true },
      },
    },
    _pathType: 'open',
    positionFormat: 'XY',
    widthUnits: 'pixels',
    getWidth: 1.1,
    antialiasing: true,
    parameters: { depthCompare: 'always' },
  });
}
