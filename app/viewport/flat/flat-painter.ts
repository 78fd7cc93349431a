import { OrthographicView, type Deck } from '@deck.gl/core';
import type { ColourRange } from '../../../domain/colour-maps.ts';
import { AXES } from '../../../domain/spec/grid.ts';
import type { Display } from '../../../domain/view/display.ts';
import { toPixel, type Projection } from '../../../domain/view/projection.ts';
import { covers, overlap } from '../../../domain/view/raster.ts';
import type { Sheet } from '../../../domain/view/sheet.ts';
import { drawAxes, type AxisScale } from '../drawing/axes.ts';
import { drawColourBar } from '../drawing/colour-bar.ts';
import { createDeck, disposeDeck, placeDeck } from '../drawing/deck.ts';
import { FieldLayer } from '../drawing/field-layer.ts';
import { drawOutlines } from '../drawing/outlines.ts';
import type { Palette } from '../drawing/palette.ts';
import { clearCanvas, withUnit, type Size } from '../drawing/pen.ts';
import type { Painter } from '../use-painter.ts';
import { flowLayer } from './flow-layer.ts';

export interface FlatLook {
  display: Display;
  projection: Projection;
  size: Size;
  palette: Palette;
}

export interface FlatScene {
  look: FlatLook;
  sheet: Sheet;
  range: ColourRange;
}

/** Outlines on the domain's edge reach this far past it. */
const OUTLINE_REACH_PIXELS = 8;

export function acrossScale({ display, projection: { visible } }: FlatLook): AxisScale {
  const title = withUnit(AXES[display.plane.across], display.units.length);
  return { title, from: visible.left, to: visible.right };
}

export class FlatPainter implements Painter<FlatScene> {
  private readonly deck: Deck<OrthographicView>;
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
    if (restyled || scene.sheet !== last.sheet) this.drawField(scene, onAfterRender);
    this.last = scene;
  }

  dispose(): void {
    disposeDeck(this.deck);
  }

  private drawField(
    { look: { display, projection, palette }, sheet, range }: FlatScene,
    onAfterRender: () => void,
  ): void {
    const { visible, centre, scale, area } = projection;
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
        parameters: { depthCompare: 'always' },
      });
    });
    placeDeck(this.host, area);
    this.deck.setProps({
      onAfterRender,
      viewState: { target: centre, zoom: Math.log2(scale) },
      layers: [...fields, flowLayer(sheet, display, projection, range)],
    });
  }

  private drawSurround({ look, range }: FlatScene): void {
    const { display, projection, size, palette } = look;
    const { frame, visible } = projection;
    const { plane, units } = display;
    const pen = clearCanvas(this.canvas, size, palette);
    const title = withUnit(AXES[plane.up], units.length);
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
