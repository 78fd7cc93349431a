import { vec3, type Vec3 } from '../spec/grid.ts';

/** Triangles run anticlockwise when seen from outside. */
export interface TriangleMesh {
  /** x, y, z of each vertex. */
  positions: Float32Array;
  /** Three vertices for each triangle. */
  indices: Uint32Array;
}

export function meshBounds({ positions, indices }: TriangleMesh): { min: Vec3; max: Vec3 } {
  const [min, max] = [vec3(() => Infinity), vec3(() => -Infinity)];
  for (const vertex of indices) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], positions[3 * vertex + axis]);
      max[axis] = Math.max(max[axis], positions[3 * vertex + axis]);
    }
  }
  return { min, max };
}

/** Writes a triangle's outward normal, with twice its area as length, into `normal`. */
export function areaNormal(
  { positions, indices }: TriangleMesh,
  triangle: number,
  normal: Vec3,
): Vec3 {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  for (let axis = 0; axis < 3; axis++) {
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    normal[axis] =
      (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
      (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
  }
  return normal;
}

/** The area, and the enclosed volume, which is negative for a mesh turned inside out. */
export function meshMeasures(mesh: TriangleMesh): { area: number; volume: number } {
  const { positions, indices } = mesh;
  const normal = vec3(() => 0);
  let [area, volume] = [0, 0];
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    areaNormal(mesh, triangle, normal);
    area += Math.hypot(...normal) / 2;
    for (let axis = 0; axis < 3; axis++) {
      const reach = positions[3 * indices[3 * triangle] + axis] - positions[3 * indices[0] + axis];
      volume += (reach * normal[axis]) / 6;
    }
  }
  return { area, volume };
}
