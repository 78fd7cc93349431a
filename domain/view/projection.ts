import { vec3, type Grid } from '../spec/grid.ts';
import type { Display } from './display.ts';
import { MAX_ZOOM, type Camera } from './view.ts';

export type Pair = [number, number];

/** In pixels, from the top left. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** In the physical coordinates of a plane. */
export interface Region {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** How a plane of the domain lies on the screen. */
export interface Projection {
  /** The room that the picture may take. */
  area: Box;
  /** The part of `area` that the domain fills, and the part of the domain seen there. */
  frame: Box;
  visible: Region;
  centre: Pair;
  /** Pixels per unit of length. */
  scale: number;
  zoom: number;
}

type Subject = Pick<Display, 'grid' | 'plane' | 'scene'>;

/** Zooming stops when this few cells span the picture. */
const FEWEST_CELLS = 6;

export const clamp = (value: number, low: number, high: number) =>
  Math.min(high, Math.max(low, value));

export function homeCamera({ min, max }: Grid): Camera {
  return { centre: vec3((axis) => (min[axis] + max[axis]) / 2), zoom: 0 };
}

function limitZoom({ cells }: Grid, zoom: number): number {
  return clamp(zoom, 0, clamp(Math.log2(Math.max(...cells) / FEWEST_CELLS), 0, MAX_ZOOM));
}

/** The camera is held back so that the domain never slides out of the picture. */
export function project(
  { grid, plane, scene }: Subject,
  area: Box,
  camera = homeCamera(grid),
): Projection {
  const axes = [plane.across, plane.up];
  const room = [area.width, area.height];
  const sides = axes.map((axis) => grid.max[axis] - grid.min[axis]);
  const fit = Math.min(room[0] / sides[0], scene === 'profile' ? Infinity : room[1] / sides[1]);
  const zoom = limitZoom(grid, camera.zoom);
  const scale = fit * 2 ** zoom;
  const reach = sides.map((side, index) => Math.min(side, room[index] / scale) / 2);
  const [u, v] = axes.map((axis, index) =>
    clamp(camera.centre[axis], grid.min[axis] + reach[index], grid.max[axis] - reach[index]),
  );
  const width = 2 * reach[0] * scale;
  const height = scene === 'profile' ? area.height : 2 * reach[1] * scale;
  return {
    area,
    frame: {
      x: area.x + (area.width - width) / 2,
      y: area.y + (area.height - height) / 2,
      width,
      height,
    },
    visible: { left: u - reach[0], right: u + reach[0], bottom: v - reach[1], top: v + reach[1] },
    centre: [u, v],
    scale,
    zoom,
  };
}

export function toPixel({ area, centre, scale }: Projection, [u, v]: number[]): Pair {
  return [
    area.x + area.width / 2 + (u - centre[0]) * scale,
    area.y + area.height / 2 - (v - centre[1]) * scale,
  ];
}

export function fromPixel({ area, centre, scale }: Projection, [x, y]: number[]): Pair {
  return [
    centre[0] + (x - area.x - area.width / 2) / scale,
    centre[1] - (y - area.y - area.height / 2) / scale,
  ];
}

export function contains({ x, y, width, height }: Box, [px, py]: number[], margin = 0): boolean {
  return (
    px >= x - margin && px <= x + width + margin && py >= y - margin && py <= y + height + margin
  );
}

export interface CameraMove {
  /** The pixel that stays put while zooming. */
  anchor: Pair;
  shift: Pair;
  zoomBy: number;
}

export function moveCamera(
  subject: Subject,
  area: Box,
  camera: Camera | undefined,
  { anchor, shift, zoomBy }: CameraMove,
): Camera {
  const { grid, plane } = subject;
  const before = project(subject, area, camera);
  const zoom = limitZoom(grid, before.zoom + zoomBy);
  const growth = 2 ** (zoom - before.zoom);
  const held = fromPixel(before, anchor);
  const centre = [...(camera ?? homeCamera(grid)).centre] satisfies Camera['centre'];
  centre[plane.across] = held[0] + (before.centre[0] - held[0] - shift[0] / before.scale) / growth;
  centre[plane.up] = held[1] + (before.centre[1] - held[1] + shift[1] / before.scale) / growth;
  [centre[plane.across], centre[plane.up]] = project(subject, area, { centre, zoom }).centre;
  return { centre, zoom };
}
