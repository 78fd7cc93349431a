import type { Grid } from '../spec/grid.ts';
import { forEachCrossing, lengthOf } from './cells.ts';
import { GrowingTriples } from './growing-triples.ts';
import { emptySiteMap, offerSite, spreadSites, squaredDistanceTo, type SiteMap } from './sites.ts';

/**
 * At each cell, the diameter of the largest ball that covers it and stays on its side of `level`
 * (Hildebrand and Rüegsegger, 1997): the thickness of a wall, or the size of a pore. Balls are
 * centred where `isCentre` allows, and may reach through the walls of the grid.
 */
export async function localThickness(
  values: Float32Array,
  grid: Grid,
  level: number,
  isCentre: (cell: number) => boolean,
): Promise<Float32Array> {
  const { cells, spacing } = grid;
  const [nx, ny] = cells;
  const balls = await nearestCrossings(values, grid, level);
  const radii = balls.costs.map(Math.sqrt);
  // Balls sit on cell centres, so the best one may lie this far from the ideal one.
  const slack = lengthOf(spacing) / 2;
  // A ball is named by its centre, and the larger it is, the less it costs.
  radii.forEach((radius, cell) => {
    const isBall = Number.isFinite(radius) && isCentre(cell);
    balls.sites[cell] = isBall ? cell : -1;
    balls.costs[cell] = isBall ? -radius : 0;
  });
  await spreadSites(balls, cells, (ball, i, j, k) => {
    const row = (ball / nx) | 0;
    const slice = (row / ny) | 0;
    if (values[ball] > level !== values[(k * ny + j) * nx + i] > level) return 0;
    const squared =
      ((ball - row * nx - i) * spacing[0]) ** 2 +
      ((row - slice * ny - j) * spacing[1]) ** 2 +
      ((slice - k) * spacing[2]) ** 2;
    return squared <= (radii[ball] + slack) ** 2 ? -radii[ball] : 0;
  });
  return balls.costs.map((cost) => 2 * Math.abs(cost));
}

async function nearestCrossings(values: Float32Array, grid: Grid, level: number): Promise<SiteMap> {
  const map = emptySiteMap(grid);
  const points = new GrowingTriples(Float32Array);
  forEachCrossing(values, grid.cells, level, ({ cell, next, axis, index, fraction }) => {
    const at = (along: number) => index[along] + (along === axis ? fraction : 0);
    const site = points.push(at(0), at(1), at(2));
    offerSite(map, cell, site, (fraction * grid.spacing[axis]) ** 2);
    offerSite(map, next, site, ((1 - fraction) * grid.spacing[axis]) ** 2);
  });
  await spreadSites(map, grid.cells, squaredDistanceTo(points.toArray(), grid.spacing));
  return map;
}
