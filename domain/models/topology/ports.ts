import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { AXES, type Grid } from '../../spec/grid.ts';
import { SIDES, type Port, type Side } from './schema.ts';

/** A round port narrower than this many cells could miss every face centre. */
const MIN_ROUND_PORT_CELLS = 1.5;

interface SideGeometry {
  axis: number;
  isHigh: boolean;
  /** The sign of the direction into the domain. */
  inward: number;
  /** The axes that a port's `centre` refers to. */
  along: number[];
}

export function sideGeometry(side: Side, grid: Grid): SideGeometry {
  const index = SIDES.indexOf(side);
  const axis = index >> 1;
  const isHigh = index % 2 === 1;
  const along = [0, 1, 2].slice(0, grid.dimensions).filter((it) => it !== axis);
  return { axis, isHigh, inward: isHigh ? -1 : 1, along };
}

/** The point in the domain's coordinates, for coordinates along a side. */
export function pointOnSide(side: Side, coordinates: number[], grid: Grid): number[] {
  const { axis, isHigh } = sideGeometry(side, grid);
  return coordinates.toSpliced(axis, 0, (isHigh ? grid.max : grid.min)[axis]);
}

export function separation(a: number[], b: number[]): number {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

function flowRate({ centre, width, speed, profile }: Port): number {
  const isRound = centre.length === 2;
  const area = isRound ? (Math.PI * width ** 2) / 4 : width;
  return speed * area * (profile === 'uniform' ? 1 : isRound ? 1 / 2 : 2 / 3);
}

/** What the inlets or the outlets would carry at their stated speeds. */
export function statedFlow(ports: Port[], role: Port['role']): number {
  return ports.reduce((sum, port) => sum + (port.role === role ? flowRate(port) : 0), 0);
}

export function checkPorts(ports: Port[], grid: Grid): Problem[] {
  const misplaced = ports.flatMap((port, index) => checkPlacement(port, `ports.${index}`, grid));
  return misplaced.length > 0 ? misplaced : [...checkOverlaps(ports, grid), ...checkBalance(ports)];
}

const slack = (grid: Grid) => 1e-6 * grid.h;

function checkPlacement(port: Port, path: string, grid: Grid): Problem[] {
  const { axis, along } = sideGeometry(port.side, grid);
  if (axis >= grid.dimensions) {
    return [{ path: `${path}.side`, message: 'must be left, right, bottom or top in 2D' }];
  }
  if (port.centre.length !== along.length) {
    const names = along.map((it) => AXES[it]).join(', ');
    return [{ path: `${path}.centre`, message: `must be [${names}] on the ${port.side} side` }];
  }
  const narrowest = (grid.dimensions === 3 ? MIN_ROUND_PORT_CELLS : 0.01) * grid.h;
  if (port.width < narrowest) {
    const message = `is too narrow for the grid; make it at least ${formatNumber(narrowest)}, or use more cells`;
    return [{ path: `${path}.width`, message }];
  }
  const span = (from: number, to: number) => `${formatNumber(from)} to ${formatNumber(to)}`;
  return along.flatMap((it, index) => {
    const [from, to] = [-0.5, 0.5].map((end) => port.centre[index] + end * port.width);
    if (from >= grid.min[it] - slack(grid) && to <= grid.max[it] + slack(grid)) return [];
    const message =
      `the ${port.role} leaves the boundary: it spans ${AXES[it]} = ${span(from, to)}, ` +
      `but the ${port.side} side spans ${span(grid.min[it], grid.max[it])}`;
    return [{ path, message }];
  });
}

function checkOverlaps(ports: Port[], grid: Grid): Problem[] {
  return ports.flatMap((port, index) => {
    const overlaps = (other: Port) =>
      other.side === port.side &&
      separation(other.centre, port.centre) < (other.width + port.width) / 2 - slack(grid);
    const other = ports.slice(0, index).findIndex(overlaps);
    if (other < 0) return [];
    const message = `the ${port.role} overlaps the ${ports[other].role} ports.${other} on the ${port.side} side`;
    return [{ path: `ports.${index}`, message }];
  });
}

function checkBalance(ports: Port[]): Problem[] {
  const roles = new Set(ports.map((port) => port.role));
  if (roles.size !== 1) return [];
  const [present, missing] = roles.has('inlet') ? ['inlet', 'outlet'] : ['outlet', 'inlet'];
  const message = `the flow cannot balance: there is an ${present} but no ${missing}`;
  return [{ path: 'ports', message }];
}
