import { GrowingTriples } from './growing-triples.ts';
import { meshBounds, type TriangleMesh } from './triangle-mesh.ts';

/** Bins are this many tolerances wide, so that few vertices need to look into a second one. */
const BIN_WIDTH = 16;

/**
 * Merges vertices that lie within `relativeTolerance` of the mesh's size of each other, and drops
 * the triangles that collapse. With no tolerance, only equal vertices merge.
 */
export function weld(mesh: TriangleMesh, relativeTolerance = 0): TriangleMesh {
  const { positions, indices } = mesh;
  const { min, max } = meshBounds(mesh);
  const size = Math.max(...max.map((high, axis) => high - min[axis])) || 1;
  const tolerance = relativeTolerance * size;
  const binWidth = BIN_WIDTH * tolerance;
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const count = positions.length / 3;
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
  const firstInBin = new Int32Array(mask + 1).fill(-1);
  const nextInBin = new Int32Array(count);
  const renamed = new Int32Array(count).fill(-1);
  const kept = new GrowingTriples(Float32Array);

  function binOf(vertex: number, axis: number, shift: number): number {
    const at = 3 * vertex + axis;
    if (tolerance > 0) return Math.floor((positions[at] + shift - min[axis]) / binWidth);
    return positions[at] === 0 ? 0 : bits[at] ^ (bits[at] >>> 16);
  }
  const slotOf = (i: number, j: number, k: number) => {
    const hash = Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca6b) + Math.imul(k, 0xc2b2ae35);
    return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> Math.clz32(mask);
  };
  const isNear = (a: number, b: number, axis: number) =>
    Math.abs(positions[3 * a + axis] - positions[3 * b + axis]) <= tolerance;

  function findTwin(vertex: number): number {
    for (let i = binOf(vertex, 0, -tolerance); i <= binOf(vertex, 0, tolerance); i++) {
      for (let j = binOf(vertex, 1, -tolerance); j <= binOf(vertex, 1, tolerance); j++) {
        for (let k = binOf(vertex, 2, -tolerance); k <= binOf(vertex, 2, tolerance); k++) {
          for (let other = firstInBin[slotOf(i, j, k)]; other >= 0; other = nextInBin[other]) {
            if (isNear(vertex, other, 0) && isNear(vertex, other, 1) && isNear(vertex, other, 2)) {
              return other;
            }
          }
        }
      }
    }
    return -1;
  }

  function rename(vertex: number): number {
    if (renamed[vertex] >= 0) return renamed[vertex];
    const twin = findTwin(vertex);
    if (twin >= 0) return (renamed[vertex] = renamed[twin]);
    const slot = slotOf(binOf(vertex, 0, 0), binOf(vertex, 1, 0), binOf(vertex, 2, 0));
    nextInBin[vertex] = firstInBin[slot];
    firstInBin[slot] = vertex;
    const at = 3 * vertex;
    return (renamed[vertex] = kept.push(positions[at], positions[at + 1], positions[at + 2]));
  }

  const triangles = new GrowingTriples(Uint32Array);
  for (let at = 0; at < indices.length; at += 3) {
    const a = rename(indices[at]);
    const b = rename(indices[at + 1]);
    const c = rename(indices[at + 2]);
    if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
  }
  return { positions: kept.toArray(), indices: triangles.toArray() };
}
