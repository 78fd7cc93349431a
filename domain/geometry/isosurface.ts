import { CUBE_CASES } from './cube-cases.ts';
import { GrowingTriples } from './growing-triples.ts';
import {
  atWall,
  continueToWalls,
  fillLayer,
  GHOST,
  nodeCoordinates,
  PADDING,
  type Level,
  type SampledBox,
} from './level-lattice.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

interface IsosurfaceOptions extends Level {
  /** Close the surface along the walls. True by default. */
  capped?: boolean;
  /**
   * Let the surface go on at its own slope over the last half cell, and not meet the walls
   * squarely. That keeps the area of a surface which grazes a wall. Values must be finite.
   */
  sloped?: boolean;
}

/** One plane of lattice nodes. Each has four vertex slots: its three edges, and itself. */
interface Layer {
  depths: Float64Array;
  vertices: Int32Array;
}

const NODE_SLOT = 3;
const LEAST_MARGIN = 0.01;

/**
 * Marching cubes over cell-centred values in C order, in the coordinates of `box`. When capped,
 * the mesh is closed, oriented outwards and manifold, and no two vertices coincide in float32.
 */
export function isosurface(
  values: ArrayLike<number>,
  box: SampledBox,
  options: IsosurfaceOptions,
): TriangleMesh {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => nodeCoordinates(box, axis));
  const width = xs.length;
  const margin = vertexMargin(box);
  const positions = new GrowingTriples(Float32Array);
  const triangles = new GrowingTriples(Uint32Array);
  let [lower, upper] = [0, 1].map((): Layer => ({
    depths: new Float64Array(width * ys.length),
    vertices: new Int32Array(4 * width * ys.length),
  }));

  function load({ depths, vertices }: Layer, k: number): void {
    const nz = box.cells[2];
    const slice = Math.min(Math.max(k - PADDING, 0), nz - 1);
    vertices.fill(-1);
    if (k === 0 || k === zs.length - 1) return void depths.fill(GHOST);
    fill(depths, slice);
    const inwards = Math.sign(slice - (k - PADDING));
    if (!options.sloped || inwards === 0 || nz < 3) return;
    const [second, third] = [1, 2].map((it) => fill(depths.slice(), slice + it * inwards));
    depths.forEach((first, node) => {
      if (first !== GHOST) depths[node] = atWall(first, second[node], third[node]);
    });
  }

  function fill(depths: Float64Array, slice: number): Float64Array {
    fillLayer(depths, values, box.cells, slice, options);
    if (options.sloped) continueToWalls(depths, box.cells);
    return depths;
  }

  function vertexOn(edge: number, cubeI: number, cubeJ: number, cubeK: number): number {
    const corner = (edge / 3) | 0;
    const axis = edge - 3 * corner;
    const i = cubeI + (corner & 1);
    const j = cubeJ + ((corner >> 1) & 1);
    const k = cubeK + (corner >> 2);
    const layer = corner & 4 ? upper : lower;
    const node = j * width + i;
    const known = layer.vertices[4 * node + axis];
    if (known >= 0) return known;

    const farLayer = axis === 2 ? upper : layer;
    const farNode = node + (axis === 0 ? 1 : axis === 1 ? width : 0);
    const near = layer.depths[node];
    const far = farLayer.depths[farNode];
    if (near === GHOST || far === GHOST) {
      // Every edge from a node on the wall to a ghost has the node itself as its vertex.
      const { vertices } = near === GHOST ? farLayer : layer;
      const slot = 4 * (near === GHOST ? farNode : node) + NODE_SLOT;
      if (vertices[slot] < 0) vertices[slot] = positions.push(xs[i], ys[j], zs[k]);
      return vertices[slot];
    }
    const t = Math.min(Math.max(near / (near - far), margin), 1 - margin);
    return (layer.vertices[4 * node + axis] = positions.push(
      axis === 0 ? xs[i] + t * (xs[i + 1] - xs[i]) : xs[i],
      axis === 1 ? ys[j] + t * (ys[j + 1] - ys[j]) : ys[j],
      axis === 2 ? zs[k] + t * (zs[k + 1] - zs[k]) : zs[k],
    ));
  }

  function marchRow(j: number, k: number): void {
    const below = lower.depths;
    const above = upper.depths;
    let corners = 0;
    for (let i = skipped - 1; i < width - 1 - skipped; i++) {
      const node = j * width + i + 1;
      corners =
        ((corners >> 1) & 0x55) |
        (below[node] > 0 ? 2 : 0) |
        (below[node + width] > 0 ? 8 : 0) |
        (above[node] > 0 ? 32 : 0) |
        (above[node + width] > 0 ? 128 : 0);
      if (corners === 0 || corners === 255 || i < skipped) continue;
      const edges = CUBE_CASES[corners];
      for (let at = 0; at < edges.length; at += 3) {
        const a = vertexOn(edges[at], i, j, k);
        const b = vertexOn(edges[at + 1], i, j, k);
        const c = vertexOn(edges[at + 2], i, j, k);
        if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
      }
    }
  }

  const skipped = options.capped === false ? 1 : 0;
  load(upper, skipped);
  for (let k = skipped; k < zs.length - 1 - skipped; k++) {
    [lower, upper] = [upper, lower];
    load(upper, k + 1);
    for (let j = skipped; j < ys.length - 1 - skipped; j++) marchRow(j, k);
  }
  return { positions: positions.toArray(), indices: triangles.toArray() };
}

/** The fraction of an edge that keeps a vertex several float32 steps from the edge's ends. */
function vertexMargin({ cells, min, max }: SampledBox): number {
  const margins = cells.map((count, axis) => {
    const rounding = Math.max(Math.abs(min[axis]), Math.abs(max[axis])) * 2 ** -23;
    return (16 * rounding * count) / (max[axis] - min[axis]);
  });
  return Math.min(0.5, Math.max(LEAST_MARGIN, ...margins));
}
