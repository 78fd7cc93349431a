import type { SetChange } from '../../edits.ts';
import type { Grid } from '../../spec/grid.ts';
import type { Handle, Outline, Placer } from '../definition.ts';
import { pointOnSide, separation, sideGeometry } from './ports.ts';
import { SIDES, type Port, type Side } from './schema.ts';

const CIRCLE_POINTS = 32;
const NEW_PORT_SHARE = 0.15;
const MIN_DRAGGED_CELLS = 2;

const set = (path: string, value: SetChange['value']): SetChange => ({ type: 'set', path, value });
const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);

function shortestSide(grid: Grid): number {
  return Math.min(...grid.cells.slice(0, grid.dimensions)) * grid.h;
}

/** Drops digits finer than the pointer can mean, so that the form and the history stay legible. */
function rounded(value: number, grid: Grid): number {
  const digits = Math.ceil(3 - Math.log10(shortestSide(grid)));
  return Number(value.toFixed(clamp(digits, 0, 100)));
}

function nearestSide(point: number[], grid: Grid): Side {
  const depth = (side: Side) => {
    const { axis, isHigh } = sideGeometry(side, grid);
    return isHigh ? grid.max[axis] - point[axis] : point[axis] - grid.min[axis];
  };
  return SIDES.slice(0, 2 * grid.dimensions).reduce((a, b) => (depth(b) < depth(a) ? b : a));
}

/** A port of this width, or of as much as fits, on the boundary as near to `point` as it can be. */
function placementNear(point: number[], wanted: number, grid: Grid) {
  const side = nearestSide(point, grid);
  const { along } = sideGeometry(side, grid);
  const width = Math.min(wanted, ...along.map((axis) => grid.max[axis] - grid.min[axis]));
  const centre = along.map((axis) =>
    clamp(rounded(point[axis], grid), grid.min[axis] + width / 2, grid.max[axis] - width / 2),
  );
  return { side, centre, width };
}

/** The widest that a port can grow about its centre, before a corner or a neighbour. */
function roomAround({ side, centre }: Pick<Port, 'side' | 'centre'>, others: Port[], grid: Grid) {
  const toCorners = sideGeometry(side, grid).along.flatMap((axis, index) => [
    centre[index] - grid.min[axis],
    grid.max[axis] - centre[index],
  ]);
  const toNeighbours = others
    .filter((other) => other.side === side)
    .map((other) => separation(other.centre, centre) - other.width / 2);
  return 2 * Math.min(...toCorners, ...toNeighbours);
}

function rimPoint({ side, centre, width }: Port, angle: number, grid: Grid): number[] {
  const direction = [Math.cos(angle), Math.sin(angle)];
  const coordinates = centre.map((value, index) => value + (width / 2) * direction[index]);
  return pointOnSide(side, coordinates, grid);
}

export function portOutlines(ports: Port[], grid: Grid): Outline[] {
  return ports.flatMap((port): Outline[] => {
    const { axis, inward } = sideGeometry(port.side, grid);
    const tone = port.role === 'inlet' ? 'inflow' : 'outflow';
    const closed = grid.dimensions === 3;
    const count = closed ? CIRCLE_POINTS : 2;
    const rim = Array.from({ length: count }, (_, index) =>
      rimPoint(port, (2 * Math.PI * index) / count, grid),
    );
    const mouth = pointOnSide(port.side, port.centre, grid);
    const shaft = [0.025, 0.09].map((depth) =>
      mouth.with(axis, mouth[axis] + inward * depth * shortestSide(grid)),
    );
    return [
      { points: rim, closed, tone },
      { points: port.role === 'inlet' ? shaft : shaft.toReversed(), arrow: true, tone },
    ];
  });
}

export function portHandles(ports: Port[], grid: Grid): Handle[] {
  return ports.flatMap((port, index): Handle[] => {
    const path = `ports.${index}`;
    const ordinal = ports.slice(0, index + 1).filter((it) => it.role === port.role).length;
    const name = `${port.role} ${ordinal}`;
    const resizeTo = (point: number[]) => {
      const coordinates = sideGeometry(port.side, grid).along.map((axis) => point[axis]);
      const wanted = rounded(2 * separation(coordinates, port.centre), grid);
      const room = roomAround(port, ports.toSpliced(index, 1), grid);
      return set(`${path}.width`, clamp(wanted, MIN_DRAGGED_CELLS * grid.h, room));
    };
    return [
      {
        id: `port-${index}`,
        title: `Move ${name}`,
        role: 'move',
        position: pointOnSide(port.side, port.centre, grid),
        dragTo: (point) => set(path, { ...port, ...placementNear(point, port.width, grid) }),
        remove: set(path, null),
      },
      ...[0, 1].map((end): Handle => ({
        id: `port-${index}-end-${end}`,
        title: `Resize ${name}`,
        role: 'resize',
        position: rimPoint(port, Math.PI * (1 - end), grid),
        dragTo: resizeTo,
      })),
    ];
  });
}

export function portPlacers(ports: Port[], grid: Grid): Placer[] {
  const narrowest = MIN_DRAGGED_CELLS * grid.h;
  const usual = Math.max(narrowest, rounded(NEW_PORT_SHARE * shortestSide(grid), grid));
  return (['inlet', 'outlet'] as const).map((role) => ({
    name: role,
    title: `Add ${role}`,
    description: `Click near the boundary to open an ${role} there.`,
    placeAt(point) {
      const placement = placementNear(point, usual, grid);
      const width = clamp(roomAround(placement, ports, grid), narrowest, placement.width);
      const speed = ports.find((it) => it.role === role)?.speed ?? 1;
      const port = { role, ...placement, width, speed };
      return ports.length > 0
        ? set(`ports.${ports.length}`, port)
        : set('ports', [port, counterpart(port, grid)]);
    },
  }));
}

/** A lone port cannot balance, so the first one comes with its opposite across the domain. */
function counterpart<Placed extends Pick<Port, 'role' | 'side'>>(port: Placed, grid: Grid) {
  const { axis, isHigh } = sideGeometry(port.side, grid);
  const side = SIDES[2 * axis + (isHigh ? 0 : 1)];
  return { ...port, side, role: port.role === 'inlet' ? 'outlet' : 'inlet' };
}
