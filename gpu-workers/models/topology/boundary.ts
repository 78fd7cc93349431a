import { separation, sideGeometry } from '../../../domain/models/topology/ports.ts';
import { SIDES, type Port, type TopologySpec } from '../../../domain/models/topology/schema.ts';
import { cellCentre, type Grid } from '../../../domain/spec/grid.ts';
import type { Lattice } from './lattice.ts';
import { FLOW_LANES } from './workspace.ts';

/** One face of the boundary within a port. */
interface PortFace {
  port: Port;
  /** The index of its velocity in a flow array. */
  lane: number;
  /** The site just outside it. */
  ghost: number;
  inward: number;
  speed: number;
}

/** Writes the boundary's velocities and inflow temperatures, and leaves the interior as it is. */
export function imposeBoundary(
  spec: TopologySpec,
  grid: Grid,
  lattice: Lattice,
  { flow, temperature }: Record<'flow' | 'temperature', Float32Array>,
): void {
  const { stream = spec.grid.cells.map(() => 0) } = spec;
  for (const side of SIDES.slice(0, 2 * grid.dimensions)) {
    const { axis, isHigh } = sideGeometry(side, grid);
    lattice.forEachInLayer(axis, isHigh ? grid.cells[axis] : -1, (site) => {
      flow.set(stream, FLOW_LANES * site);
      temperature[site] = 0;
    });
    if (isHigh) continue;
    lattice.forEachInLayer(axis, 0, (site) => (flow[FLOW_LANES * site + axis] = stream[axis]));
  }
  const faces = spec.ports.flatMap((port) => facesOf(port, grid, lattice));
  const total = (role: Port['role']) =>
    faces.reduce((sum, face) => sum + (face.port.role === role ? face.speed : 0), 0);
  const rebalancing = total('inlet') / total('outlet');
  for (const { port, lane, ghost, inward, speed } of faces) {
    flow[lane] += inward * speed * (port.role === 'inlet' ? 1 : -rebalancing);
    if (port.role === 'inlet') temperature[ghost] = port.temperature;
  }
}

function facesOf(port: Port, grid: Grid, lattice: Lattice): PortFace[] {
  const { axis, isHigh, inward, along } = sideGeometry(port.side, grid);
  const faces: PortFace[] = [];
  lattice.forEachInLayer(axis, isHigh ? grid.cells[axis] : 0, (site, cell) => {
    if (along.some((it) => cell[it] < 0 || cell[it] >= grid.cells[it])) return;
    const centre = along.map((it) => cellCentre(grid, it, cell[it]));
    const speed = port.speed * profileOver(port, centre, grid.h);
    cell[axis] = isHigh ? cell[axis] : -1;
    const ghost = lattice.site(...cell);
    if (speed > 0) faces.push({ port, lane: FLOW_LANES * site + axis, ghost, inward, speed });
  });
  return faces;
}

/** The profile's exact mean over a face in 2D, and its value at the face's centre in 3D. */
function profileOver({ centre, width, profile }: Port, face: number[], h: number): number {
  const radius = width / 2;
  const curvature = profile === 'parabolic' ? 1 : 0;
  if (face.length === 2) {
    const reach = separation(face, centre) / radius;
    return reach < 1 ? 1 - curvature * reach ** 2 : 0;
  }
  const integral = (position: number) => {
    const reach = Math.min(Math.max((position - centre[0]) / radius, -1), 1);
    return radius * (reach - (curvature * reach ** 3) / 3);
  };
  return (integral(face[0] + h / 2) - integral(face[0] - h / 2)) / h;
}
