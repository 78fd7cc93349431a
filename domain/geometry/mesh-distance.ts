import { vec3, type Grid, type Vec3 } from '../spec/grid.ts';
import { forEachCell, lengthOf, stridesOf } from './cells.ts';
import { GrowingTriples } from './growing-triples.ts';
import { emptySiteMap, offerSite, spreadSites, squaredDistanceTo } from './sites.ts';
import { areaNormal, type TriangleMesh } from './triangle-mesh.ts';

/** Irregular shifts, in cells, that keep cell centres and their lines off the mesh's faces and edges. */
const SHIFTS = [Math.SQRT2, Math.E, Math.PI].map((it) => 1e-5 * it);
/** Discs this wide, in cells, leave no gap between the points where grid lines meet a surface. */
const DISC_RADIUS = 0.9;

/**
 * The signed distance to a closed mesh at each cell centre, positive inside. Bodies that overlap
 * count as their union. `scale` converts the mesh's coordinates to the grid's.
 */
export async function meshDistance(
  mesh: TriangleMesh,
  grid: Grid,
  scale = 1,
): Promise<Float32Array> {
  const { cells, spacing } = grid;
  const strides = stridesOf(cells);
  const vertices = Float64Array.from(mesh.positions).map(
    (value, at) => (scale * value - grid.min[at % 3]) / spacing[at % 3] - 0.5 - SHIFTS[at % 3],
  );
  const winding = windingNumbers(mesh, vertices, grid);

  const map = emptySiteMap(grid);
  const [hits, directions] = [new GrowingTriples(Float32Array), new GrowingTriples(Float32Array)];
  const normal = vec3(() => 0);
  for (let axis = 0; axis < 3; axis++) {
    forEachHit(mesh, vertices, cells, axis, (triangle, point, lineStart) => {
      const ends = [0, 1].map((it) =>
        Math.min(Math.max(Math.floor(point[axis]) + it, 0), cells[axis] - 1),
      );
      const [before, after] = ends.map((index) => lineStart + index * strides[axis]);
      // A face buried in the solid is no part of its surface.
      if (before !== after && !winding[before] === !winding[after]) return;
      const site = hits.push(...point);
      const area = lengthOf(areaNormal(mesh, triangle, normal));
      directions.push(normal[0] / area, normal[1] / area, normal[2] / area);
      offerSite(map, before, site, ((ends[0] - point[axis]) * spacing[axis]) ** 2);
      offerSite(map, after, site, ((ends[1] - point[axis]) * spacing[axis]) ** 2);
    });
  }
  const [points, normals] = [hits.toArray(), directions.toArray()];
  await spreadSites(map, cells, squaredDistanceTo(points, spacing));

  const radius = DISC_RADIUS * Math.max(...spacing);
  const { sites, costs: distances } = map;
  forEachCell(cells, (cell, i, j, k) => {
    const at = 3 * sites[cell];
    const height =
      (i - points[at]) * spacing[0] * normals[at] +
      (j - points[at + 1]) * spacing[1] * normals[at + 1] +
      (k - points[at + 2]) * spacing[2] * normals[at + 2];
    const sideways = Math.sqrt(Math.max(distances[cell] - height ** 2, 0));
    const distance = Math.sqrt(height ** 2 + Math.max(sideways - radius, 0) ** 2);
    distances[cell] = (winding[cell] ? 1 : -1) * (Number.isNaN(distance) ? Infinity : distance);
  });
  return distances;
}

/** How many times the mesh wraps each cell centre, counted along x. */
function windingNumbers(mesh: TriangleMesh, vertices: Float64Array, { cells, cellCount }: Grid) {
  const winding = new Int16Array(cellCount);
  forEachHit(mesh, vertices, cells, 0, (_triangle, [x], lineStart, facing) => {
    const first = Math.max(Math.floor(x) + 1, 0);
    if (first < cells[0]) winding[lineStart + first] -= facing;
  });
  forEachCell(cells, (cell, i) => void (i > 0 && (winding[cell] += winding[cell - 1])));
  return winding;
}

/** Visits each point, in cell indices, where a line of cell centres along `axis` meets the mesh. */
function forEachHit(
  { indices }: TriangleMesh,
  vertices: Float64Array,
  cells: Vec3,
  axis: number,
  visit: (triangle: number, point: Vec3, lineStart: number, facing: number) => void,
): void {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const strides = stridesOf(cells);
  const point = vec3(() => 0);
  // Swapping its vertices negates this exactly, so two triangles agree about their common edge.
  const side = (a: number, b: number) =>
    (vertices[a + u] - point[u]) * (vertices[b + v] - point[v]) -
    (vertices[a + v] - point[v]) * (vertices[b + u] - point[u]);

  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const first = (along: number) =>
      Math.max(
        0,
        Math.floor(Math.min(vertices[a + along], vertices[b + along], vertices[c + along])),
      );
    const last = (along: number) =>
      Math.min(
        cells[along] - 1,
        Math.max(vertices[a + along], vertices[b + along], vertices[c + along]),
      );
    for (let n = first(v), lastN = last(v); n <= lastN; n++) {
      for (let m = first(u), lastM = last(u); m <= lastM; m++) {
        point[u] = m;
        point[v] = n;
        const [atA, atB, atC] = [side(b, c), side(c, a), side(a, b)];
        if (!(atA * atB > 0 && atB * atC > 0)) continue;
        const sum = atA * vertices[a + axis] + atB * vertices[b + axis] + atC * vertices[c + axis];
        point[axis] = sum / (atA + atB + atC);
        visit(triangle, point, m * strides[u] + n * strides[v], Math.sign(atA));
      }
    }
  }
}
