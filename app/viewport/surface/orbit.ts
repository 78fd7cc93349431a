import { OrbitView, type Viewport } from '@deck.gl/core';
import { vec3, type Grid, type Vec3 } from '../../../domain/spec/grid.ts';
import {
  clamp,
  homeCamera,
  type Box,
  type CameraMove,
  type Pair,
} from '../../../domain/view/projection.ts';
import { longestSide } from '../../../domain/view/display.ts';
import { MIN_ZOOM, type Camera, type Orbit } from '../../../domain/view/view.ts';

const HOME_ORBIT: Orbit = { azimuth: -32, elevation: 22 };
/** y points up, as it does in 2D. */
export const ORBIT_VIEW = new OrbitView({ orbitAxis: 'Y', fovy: 22, near: 0.05, far: 100 });

const MAX_ORBIT_ZOOM = 4;
const DEGREES_PER_PIXEL = 0.4;
const SPILL_PIXELS = 36;
const FITTING_ROUNDS = 4;

const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** How the domain's box lies on the screen. */
export interface Perspective {
  /** The room that the box fits at first. */
  area: Box;
  /** Wider than `area`, since a turned box may reach past it. */
  canvas: Box;
  viewState: { target: Vec3; zoom: number; rotationOrbit: number; rotationX: number };
  viewport: Viewport;
}

export function cornersOf({ min, max }: Grid): Vec3[] {
  return Array.from({ length: 8 }, (_, bits) =>
    vec3((axis) => ((bits >> axis) & 1 ? max : min)[axis]),
  );
}

export function perspectiveOf(
  grid: Grid,
  area: Box,
  camera = homeCamera(grid),
  orbit = HOME_ORBIT,
): Perspective {
  return lookFrom(area, within(grid, camera.centre), fittingZoom(grid, area) + camera.zoom, orbit);
}

function lookFrom(area: Box, target: Vec3, zoom: number, orbit: Orbit): Perspective {
  const [width, height] = [area.width + 2 * SPILL_PIXELS, area.height + 2 * SPILL_PIXELS];
  const canvas = { x: area.x - SPILL_PIXELS, y: area.y - SPILL_PIXELS, width, height };
  const viewState = { target, zoom, rotationOrbit: orbit.azimuth, rotationX: orbit.elevation };
  return {
    area,
    canvas,
    viewState,
    viewport: ORBIT_VIEW.makeViewport({ width, height, viewState })!,
  };
}

/** Perspective enlarges the near corners as the box grows, so the fit is refined in a few rounds. */
function fittingZoom(grid: Grid, area: Box): number {
  let zoom = Math.log2(area.height / longestSide(grid));
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const { viewport } = lookFrom(area, homeCamera(grid).centre, zoom, HOME_ORBIT);
    const shares = cornersOf(grid).flatMap((corner) => {
      const [x, y] = viewport.project(corner);
      return [(2 * x - viewport.width) / area.width, (2 * y - viewport.height) / area.height];
    });
    zoom -= Math.log2(Math.max(...shares.map(Math.abs)));
  }
  return zoom;
}

export function toScreen({ canvas, viewport }: Perspective, point: number[]): Pair {
  const [x, y] = viewport.project(point);
  return [canvas.x + x, canvas.y + y];
}

export function turned([dx, dy]: Pair, { azimuth, elevation } = HOME_ORBIT): Orbit {
  return {
    azimuth: (azimuth + dx * DEGREES_PER_PIXEL) % 360,
    elevation: clamp(elevation + dy * DEGREES_PER_PIXEL, -90, 90),
  };
}

/** The camera's centre stays inside the domain, so that it cannot be lost from sight. */
function within({ min, max }: Grid, point: number[]): Vec3 {
  return vec3((axis) => clamp(point[axis], min[axis], max[axis]));
}

export function shifted(grid: Grid, { viewport }: Perspective, move: CameraMove, zoom = 0): Camera {
  const [dx, dy] = move.shift;
  const centre = viewport.unproject([viewport.width / 2 - dx, viewport.height / 2 - dy]);
  return {
    centre: within(grid, centre),
    zoom: clamp(zoom + move.zoomBy, MIN_ZOOM, MAX_ORBIT_ZOOM),
  };
}

/** The direction of a light that keeps its place beside the camera. */
export function lightDirection({ viewState }: Perspective, left: number, above: number): Vec3 {
  const azimuth = radians(viewState.rotationOrbit + left);
  const elevation = radians(viewState.rotationX + above);
  const level = Math.cos(elevation);
  return [Math.sin(azimuth) * level, -Math.sin(elevation), -Math.cos(azimuth) * level];
}
