import { sampleCount, type FrameRequest, type PatchRequest } from '../frames/frame.ts';
import { vec3, type Vec3 } from '../spec/grid.ts';
import type { Display } from './display.ts';
import { clamp, type Projection } from './projection.ts';

/** A moving picture is sent coarsely, and a still one as finely as the screen can show. */
export type Pace = 'moving' | 'still';

/** Boxes snap to tiles of this many samples, so that similar views share their frames. */
const TILE_SAMPLES = 64;
const MAX_PLANE_SAMPLES = { moving: 768 ** 2, still: 1024 ** 2 };
const MAX_VOLUME_SAMPLES = { moving: 72 ** 3, still: 128 ** 3 };
const BACKDROP_SAMPLES = 128 ** 2;
const VELOCITY_SAMPLES = 192 ** 2;

interface CellBox {
  from: Vec3;
  to: Vec3;
}

const bitsAt = (pace: Pace) => (pace === 'moving' ? 8 : 16);

/** What a flat picture or a profile needs for the part of the plane that is in sight. */
export function planeRequest(display: Display, projection: Projection, pace: Pace): FrameRequest {
  const { grid, plane, field, surface, flow } = display;
  const bits = bitsAt(pace);
  const cellsPerPixel = 1 / (projection.scale * grid.spacing[plane.across]);
  const wanted = 2 ** (pace === 'moving' ? Math.round : Math.floor)(Math.log2(cellsPerPixel));
  const inSight = (stride: number) => visibleBox(display, projection, stride * TILE_SAMPLES);
  const whole = visibleBox(display, projection, Math.max(...grid.cells));
  const detail = withinBudget(inSight, Math.max(1, wanted), MAX_PLANE_SAMPLES[pace]);
  const boxes = [detail];
  // A backdrop fills in while the user pans, and keeps the colour range that of the whole plane.
  if (String([detail.from, detail.to]) !== String([whole.from, whole.to])) {
    boxes.push(withinBudget(() => whole, 1, BACKDROP_SAMPLES));
  }
  const needsSurface = display.scene === 'flat' && (display.contour || display.mask);
  const names = new Set([field.name, ...(needsSurface ? [surface.field] : [])]);
  const velocity = withinBudget(inSight, detail.stride, VELOCITY_SAMPLES);
  return [
    ...[...names].flatMap((name) => boxes.map((box) => ({ field: name, ...box, bits }) as const)),
    ...(flow?.fields ?? [])
      .filter((name) => !names.has(name))
      .map((name) => ({ field: name, ...velocity, bits }) as const),
  ];
}

/** What the 3D scene needs: the surface's field, and the one that colours it. */
export function volumeRequest({ grid, field, surface }: Display, pace: Pace): FrameRequest {
  const box = withinBudget(
    () => ({ from: [0, 0, 0], to: grid.cells }),
    1,
    MAX_VOLUME_SAMPLES[pace],
    (stride) => stride + 1,
  );
  return [...new Set([surface.field, field.name])].map((name) => ({
    field: name,
    ...box,
    bits: name === surface.field ? bitsAt(pace) : 8,
  }));
}

function withinBudget(
  boxAt: (stride: number) => CellBox,
  stride: number,
  samples: number,
  coarsen = (finer: number) => 2 * finer,
): Omit<PatchRequest, 'field' | 'bits'> {
  const box = { ...boxAt(stride), stride };
  return sampleCount({ ...box, field: '', bits: 8 }) <= samples
    ? box
    : withinBudget(boxAt, coarsen(stride), samples, coarsen);
}

function visibleBox({ grid, plane }: Display, { visible }: Projection, tile: number): CellBox {
  const edge = (axis: number, across: number, up: number, snap: (tiles: number) => number) => {
    const cell = ((axis === plane.across ? across : up) - grid.min[axis]) / grid.spacing[axis];
    return clamp(snap(cell / tile) * tile, 0, grid.cells[axis]);
  };
  return {
    from: vec3((axis) =>
      axis === plane.normal ? plane.layer : edge(axis, visible.left, visible.bottom, Math.floor),
    ),
    to: vec3((axis) =>
      axis === plane.normal ? plane.layer + 1 : edge(axis, visible.right, visible.top, Math.ceil),
    ),
  };
}
