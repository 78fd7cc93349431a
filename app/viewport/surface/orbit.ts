import { OrbitView, type Viewport } from '@deck.gl/core';
import { vec3, type Grid, type Vec3 } from '../../../domain/spec/grid.ts';
import {
  clamp,
  homeCamera,
  type Box,
  type CameraMove,
  type Pair,
} from '../../../domain/view/projection.ts';
import { MIN_ZOOM, type Camera, type Orbit } from '../../../domain/view/view.ts';

export const HOME_ORBIT: Orbit = { azimuth: -32, elevation: 22 };
export const ORBIT_VIEW = new OrbitView({ orbitAxis: 'Z', fovy: 22, near: 0.05, far: 100 });

const MAX_ORBIT_ZOOM = 4;
const DEGREES_PER_PIXEL = 0.4;
/** Leaves room for the near corners, which perspective enlarges. */
const FILL = 0.93;

const radians = (degrees: number) => (degrees * Math.PI) / 180;

/** How the domain's box lies on the screen. */
export interface Perspective {
  area: Box;
  viewState: { target: Vec3; zoom: number; rotationOrbit: number; rotationX: number };
  viewport: Viewport;
}

export function perspectiveOf(
  grid: Grid,
  area: Box,
  camera = homeCamera(grid),
  orbit = HOME_ORBIT,
): Perspective {
  const [x, y, z] = vec3((axis) => grid.max[axis] - grid.min[axis]);
  const [across, tilt] = [Math.hypot(x, y), radians(HOME_ORBIT.elevation)];
  const high = z * Math.cos(tilt) + across * Math.sin(tilt);
  const viewState = {
    target: camera.centre,
    zoom: Math.log2(FILL * Math.min(area.width / across, area.height / high)) + camera.zoom,
    rotationOrbit: orbit.azimuth,
    rotationX: orbit.elevation,
  };
  const { width, height } = area;
  return { area, viewState, viewport: ORBIT_VIEW.makeViewport({ width, height, viewState })! };
}

export function toScreen({ area, viewport }: Perspective, point: number[]): Pair {
  const [x, y] = viewport.project(point);
  return [area.x + x, area.y + y];
}

export function turned([dx, dy]: Pair, { azimuth, elevation } = HOME_ORBIT): Orbit {
  return {
    azimuth: (azimuth + dx * DEGREES_PER_PIXEL) % 360,
    elevation: clamp(elevation + dy * DEGREES_PER_PIXEL, -90, 90),
  };
}

/** The camera's centre stays inside the domain, so that it cannot be lost from sight. */
export function shifted(grid: Grid, { viewport }: Perspective, move: CameraMove, zoom = 0): Camera {
  const [dx, dy] = move.shift;
  const centre = viewport.unproject([viewport.width / 2 - dx, viewport.height / 2 - dy]);
  return {
    centre: vec3((axis) => clamp(centre[axis], grid.min[axis], grid.max[axis])),
    zoom: clamp(zoom + move.zoomBy, MIN_ZOOM, MAX_ORBIT_ZOOM),
  };
}

/** The direction of a light that keeps its place beside the camera. */
export function lightDirection({ viewState }: Perspective, left: number, above: number): Vec3 {
  const azimuth = radians(viewState.rotationOrbit + left);
  const elevation = radians(viewState.rotationX + above);
  const level = Math.cos(elevation);
  return [Math.sin(azimuth) * level, Math.cos(azimuth) * level, -Math.sin(elevation)];
}
