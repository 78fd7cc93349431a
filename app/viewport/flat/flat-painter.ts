import { OrthographicView } from '@deck.gl/core';
import type { ColourRange } from '../../../domain/colour-maps.ts';
import type { Display } from '../../../domain/view/display.ts';
import { buffersOf, type Plate } from '../../../domain/view/plate.ts';
import { toPixel, type Projection } from '../../../domain/view/projection.ts';
import { covers, overlap } from '../../../domain/view/raster.ts';
import { drawAxes, type AxisScale } from '../drawing/axes.ts';
import { drawColourBar } from '../drawing/colour-bar.ts';
import { createDeck, disposeDeck, placeDeck, type PromptDeck } from '../drawing/deck.ts';
import { FieldLayer } from '../drawing/field-layer.ts';
import { drawOutlines } from '../drawing/outlines.ts';
import type { Palette } from '../drawing/palette.ts';
import { clearCanvas, withUnit, type Size } from '../drawing/pen.ts';
import { StrokesLayer } from '../drawing/strokes-layer.ts';
import type { Painter } from '../use-painter.ts';

export interface FlatLook {
  display: Display;
  projection: Projection;
  size: Size;
  palette: Palette;
}

export interface FlatScene {
  look: FlatLook;
  plate: Plate;
  range: ColourRange;
}

/** Outlines on the domain's edge reach this far past it. */
const OUTLINE_REACH_PIXELS = 8;

const IN_ORDER = { depthCompare: 'always' } as const;

export function acrossScale({ display, projection: { visible } }: FlatLook): AxisScale {
  const title = withUnit(display.axes[display.plane.across], display.units.length);
  return { title, from: visible.left, to: visible.right };
}

/** Left to the collector, a megabyte a frame would bring on full collections. */
function release(plate: Plate): void {
  for (const buffer of buffersOf(plate)) {
    (buffer as { transfer?(length: number): unknown }).transfer?.(0);
  }
}

export class FlatPainter implements Painter<FlatScene> {
  private readonly deck: PromptDeck<OrthographicView>;
  private last?: FlatScene;

  constructor(
    private readonly host: HTMLDivElement,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.deck = createDeck(host, new OrthographicView({ flipY: false }), { antialias: false });
  }

  paint(scene: FlatScene, onAfterRender: () => void): void {
    const { last } = this;
    const restyled = scene.look !== last?.look || String(scene.range) !== String(last.range);
    if (restyled) this.drawSurround(scene);
    if (restyled || scene.plate !== last.plate) this.drawField(scene, onAfterRender);
    this.last = scene;
    if (scene.plate === last?.plate) return;
    this.deck.drawNow();
    if (last) release(last.plate);
  }

  dispose(): void {
    disposeDeck(this.deck);
  }

  private drawField(
    { look: { display, projection, palette }, plate: { sheet, strokes }, range }: FlatScene,
    onAfterRender: () => void,
  ): void {
    const { visible, centre, scale } = projection;
    const needsBackdrop = sheet.field.length > 1 && !covers(sheet.field[0], visible);
    const fields = (needsBackdrop ? [-1, 0] : [0]).map((index) => {
      const field = sheet.field.at(index);
      const region = field && overlap(field.region, visible);
      if (!region || region.left >= region.right || region.bottom >= region.top) return undefined;
      return new FieldLayer({
        id: `field${index}`,
        display,
        field,
        surface: sheet.surface.at(index),
        region,
        range,
        material: palette.material,
        place: ([u, v]) => [u, v, 0],
        parameters: IN_ORDER,
      });
    });
    this.deck.setProps({
      onAfterRender,
      viewState: { target: centre, zoom: Math.log2(scale) },
      layers: [
        ...fields,
        strokes.length > 0 &&
          new StrokesLayer({ id: 'strokes', strip: strokes, parameters: IN_ORDER }),
      ],
    });
  }

  private drawSurround({ look, range }: FlatScene): void {
    const { display, projection, size, palette } = look;
    const { frame, visible } = projection;
    const { plane, units } = display;
    placeDeck(this.host, projection.area);
    const pen = clearCanvas(this.canvas, size, palette);
    const title = withUnit(display.axes[plane.up], units.length);
    drawAxes(pen, frame, acrossScale(look), { title, from: visible.bottom, to: visible.top });
    drawColourBar(pen, size, frame, display, range);

    const reach = OUTLINE_REACH_PIXELS;
    pen.context.save();
    pen.context.beginPath();
    pen.context.rect(
      frame.x - reach,
      frame.y - reach,
      frame.width + 2 * reach,
      frame.height + 2 * reach,
    );
    pen.context.clip();
    drawOutlines(pen, display.outlines, (point) =>
      toPixel(projection, [point[plane.across], point[plane.up]]),
    );
    pen.context.restore();
  }
}
