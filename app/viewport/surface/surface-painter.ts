import {
  AmbientLight,
  DirectionalLight,
  LightingEffect,
  type Deck,
  type OrbitView,
} from '@deck.gl/core';
import { PathLayer } from '@deck.gl/layers';
import { SimpleMeshLayer } from '@deck.gl/mesh-layers';
import type { ColourRange, Rgb } from '../../../domain/colour-maps.ts';
import { pointOnPlane, type Display } from '../../../domain/view/display.ts';
import type { Pair } from '../../../domain/view/projection.ts';
import type { SurfaceMesh } from '../../../domain/view/surface-mesh.ts';
import { drawColourBar } from '../drawing/colour-bar.ts';
import { createDeck, disposeDeck, placeDeck } from '../drawing/deck.ts';
import { FieldLayer } from '../drawing/field-layer.ts';
import { OUTLINE_COLOURS, toRgb, type Palette } from '../drawing/palette.ts';
import { clearCanvas, type Size } from '../drawing/pen.ts';
import type { Painter } from '../use-painter.ts';
import { boxEdges, drawBoxAxes } from './box-axes.ts';
import type { MeshResult } from './mesh-worker.ts';
import { cornersOf, lightDirection, ORBIT_VIEW, toScreen, type Perspective } from './orbit.ts';

const PLAIN_SURFACE: Rgb = [112, 178, 204];
const MATERIAL = {
  ambient: 0.5,
  diffuse: 0.66,
  shininess: 40,
  specularColor: [40, 40, 40] as Rgb,
};
const ONE_INSTANCE = [0];

interface SurfaceScene {
  perspective: Perspective;
  size: Size;
  palette: Palette;
  /** What `result` was made for. */
  display: Display;
  range: ColourRange;
  result: MeshResult;
}

export class SurfacePainter implements Painter<SurfaceScene> {
  private readonly deck: Deck<OrbitView>;
  private last?: SurfaceScene;
  private surface?: SimpleMeshLayer;

  constructor(
    private readonly host: HTMLDivElement,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.deck = createDeck(host, ORBIT_VIEW, { antialias: true });
  }

  paint(scene: SurfaceScene, onAfterRender: () => void): void {
    const { perspective, size, palette, display, range, result } = scene;
    const { last } = this;
    if (perspective === last?.perspective && palette === last.palette && result === last.result)
      return;
    this.last = scene;
    this.surface = result === last?.result ? this.surface?.clone({}) : surfaceLayer(result.mesh);
    placeDeck(this.host, perspective.canvas);
    this.deck.setProps({
      onAfterRender,
      viewState: perspective.viewState,
      effects: [lighting(perspective)],
      layers: [this.surface, display.showsPlane && planeLayer(scene), wireLayer(scene)],
    });

    const pen = clearCanvas(this.canvas, size, palette);
    drawBoxAxes(pen, display, perspective);
    if (result.mesh.colours || display.showsPlane) {
      drawColourBar(pen, size, besideBox(scene), display, range);
    }
  }

  /** The point of the surface or the slice plane that is seen at a pixel. */
  async pointAt([x, y]: Pair): Promise<number[] | undefined> {
    if (!this.last) return undefined;
    const { canvas } = this.last.perspective;
    const hit = await this.deck.pickObjectAsync({
      x: x - canvas.x,
      y: y - canvas.y,
      radius: 4,
      unproject3D: true,
    });
    return hit?.coordinate;
  }

  dispose(): void {
    disposeDeck(this.deck);
  }
}

function lighting(perspective: Perspective): LightingEffect {
  return new LightingEffect({
    ambient: new AmbientLight({ intensity: 1 }),
    key: new DirectionalLight({ intensity: 0.95, direction: lightDirection(perspective, 30, 30) }),
    fill: new DirectionalLight({
      intensity: 0.3,
      direction: lightDirection(perspective, -60, -15),
    }),
  });
}

function surfaceLayer({ positions, normals, colours, indices }: SurfaceMesh) {
  if (indices.length === 0) return undefined;
  const triples = (value: Float32Array) => ({ value, size: 3 });
  return new SimpleMeshLayer({
    id: 'surface',
    data: ONE_INSTANCE,
    mesh: {
      attributes: {
        positions: triples(positions),
        normals: triples(normals),
        ...(colours && { colors: triples(colours) }),
      },
      indices: { value: indices, size: 1 },
    },
    getPosition: [0, 0, 0],
    getColor: colours ? [255, 255, 255] : PLAIN_SURFACE,
    material: MATERIAL,
    pickable: true,
    parameters: { cullMode: 'back' },
  });
}

function planeLayer({ display, range, palette, result: { sheet } }: SurfaceScene) {
  const { grid, plane } = display;
  return new FieldLayer({
    id: 'plane',
    display: { ...display, mask: undefined },
    field: sheet.field[0],
    surface: sheet.surface[0],
    region: {
      left: grid.min[plane.across],
      right: grid.max[plane.across],
      bottom: grid.min[plane.up],
      top: grid.max[plane.up],
    },
    range,
    material: palette.material,
    place: (point) => pointOnPlane(display, point),
  });
}

/** The domain's edges and the model's outlines. */
function wireLayer({ display: { grid, outlines }, palette, perspective }: SurfaceScene) {
  const edges = [0, 1, 2].flatMap((axis) => boxEdges(grid, axis));
  const wires = [
    ...edges.map((path) => ({ path, colour: palette.rule, width: 1 })),
    ...outlines.map(({ points, closed, tone }) => ({
      path: closed ? [...points, points[0]] : points,
      colour: OUTLINE_COLOURS[tone],
      width: 2.5,
    })),
  ];
  return new PathLayer<(typeof wires)[number]>({
    id: 'wires',
    data: wires,
    getPath: ({ path }) => path.flat(),
    getColor: ({ colour }) => toRgb(colour),
    getWidth: ({ width }) => width,
    widthUnits: 'pixels',
    billboard: true,
    // deck.gl scales a billboard's pixels by the focal distance.
    widthScale: 1 / perspective.viewport.focalDistance,
  });
}

/** The picture's area, narrowed so that the colour bar stands near the domain. */
function besideBox({ perspective, display }: SurfaceScene) {
  const { area } = perspective;
  const rightmost = Math.max(...cornersOf(display.grid).map((it) => toScreen(perspective, it)[0]));
  const spare = Math.max(0, Math.min(area.x + area.width - rightmost - 40, area.width / 3));
  return { ...area, x: area.x + spare, width: area.width - 2 * spare };
}
