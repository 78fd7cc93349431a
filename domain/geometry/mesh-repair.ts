import { DisjointSets } from './disjoint-sets.ts';
import { GrowingTriples } from './growing-triples.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

/** A half-edge is named by its start's place in `indices`; this is the place of its end. */
const endOf = (halfEdge: number) => (halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1);

/** Visits each edge once, with the half-edges that run along it. */
function forEachEdge({ positions, indices }: TriangleMesh, visit: (halfEdges: number[]) => void) {
  const firstAtVertex = new Int32Array(positions.length / 3).fill(-1);
  const nextAtVertex = new Int32Array(indices.length);
  const upperEnd = (halfEdge: number) => Math.max(indices[halfEdge], indices[endOf(halfEdge)]);
  indices.forEach((start, halfEdge) => {
    const lowerEnd = Math.min(start, indices[endOf(halfEdge)]);
    nextAtVertex[halfEdge] = firstAtVertex[lowerEnd];
    firstAtVertex[lowerEnd] = halfEdge;
  });
  for (const first of firstAtVertex) {
    const fan = [];
    for (let halfEdge = first; halfEdge >= 0; halfEdge = nextAtVertex[halfEdge]) fan.push(halfEdge);
    fan.sort((a, b) => upperEnd(a) - upperEnd(b));
    for (let from = 0, to = 1; from < fan.length; to++) {
      if (to < fan.length && upperEnd(fan[to]) === upperEnd(fan[from])) continue;
      visit(fan.slice(from, to));
      from = to;
    }
  }
}

/** The half-edges that no opposite one cancels: none in a closed, consistently oriented mesh. */
export function unmatchedHalfEdges(mesh: TriangleMesh): number[] {
  const { indices } = mesh;
  const unmatched: number[] = [];
  forEachEdge(mesh, (halfEdges) => {
    const rising = halfEdges.filter((it) => indices[it] < indices[endOf(it)]);
    const falling = halfEdges.filter((it) => indices[it] > indices[endOf(it)]);
    for (const it of rising.slice(falling.length)) unmatched.push(it);
    for (const it of falling.slice(rising.length)) unmatched.push(it);
  });
  return unmatched;
}

export function flipTriangle({ indices }: TriangleMesh, triangle: number): void {
  indices.subarray(3 * triangle + 1, 3 * triangle + 3).reverse();
}

/** Turns triangles to agree with the majority of their shell, and returns how many it turned. */
export function orientShells(mesh: TriangleMesh): number {
  const { indices } = mesh;
  const count = indices.length / 3;
  // Member 2t is triangle t as it stands, and 2t + 1 is the same turned over.
  const sides = new DisjointSets(2 * count);
  forEachEdge(mesh, (halfEdges) => {
    if (halfEdges.length !== 2) return;
    const [a, b] = halfEdges.map((it) => 2 * Math.floor(it / 3));
    const disagree = Number(indices[halfEdges[0]] === indices[halfEdges[1]]);
    sides.join(a, b + disagree);
    sides.join(a + 1, b + 1 - disagree);
  });
  const votes = new Float64Array(2 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    // The first triangle breaks a tie.
    const side = sides.find(2 * triangle);
    votes[side] += side === 2 * triangle ? 1.5 : 1;
  }
  let turned = 0;
  for (let triangle = 0; triangle < count; triangle++) {
    if (votes[sides.find(2 * triangle)] >= votes[sides.find(2 * triangle + 1)]) continue;
    flipTriangle(mesh, triangle);
    turned++;
  }
  return turned;
}

/** Closes each hole with a fan from the centre of its rim. */
export function closeHoles(mesh: TriangleMesh, rim: number[]): TriangleMesh {
  const { positions, indices } = mesh;
  const vertexCount = positions.length / 3;
  const holes = new DisjointSets(vertexCount);
  for (const halfEdge of rim) holes.join(indices[halfEdge], indices[endOf(halfEdge)]);
  const rims = new Map<number, number[]>();
  for (const halfEdge of rim) {
    const hole = holes.find(indices[halfEdge]);
    if (!rims.has(hole)) rims.set(hole, []);
    rims.get(hole)!.push(halfEdge);
  }
  const centres = new GrowingTriples(Float32Array);
  const fans = new GrowingTriples(Uint32Array);
  for (const edges of rims.values()) {
    const mean = (axis: number) =>
      edges.reduce((sum, it) => sum + positions[3 * indices[it] + axis], 0) / edges.length;
    const centre = vertexCount + centres.push(mean(0), mean(1), mean(2));
    for (const it of edges) fans.push(indices[endOf(it)], indices[it], centre);
  }
  const closed = {
    positions: new Float32Array(positions.length + 3 * centres.count),
    indices: new Uint32Array(indices.length + 3 * fans.count),
  };
  closed.positions.set(positions);
  closed.positions.set(centres.toArray(), positions.length);
  closed.indices.set(indices);
  closed.indices.set(fans.toArray(), indices.length);
  return closed;
}
