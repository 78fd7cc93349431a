import { colourise, type ColourRange } from '../colour-maps.ts';
import type { Frame } from '../frames/frame.ts';
import { isosurface } from '../geometry/isosurface.ts';
import type { TriangleMesh } from '../geometry/triangle-mesh.ts';
import type { Display } from './display.ts';
import { cutAway, sampler, volumeOf, type Volume } from './volume.ts';

export interface SurfaceMesh extends TriangleMesh {
  normals: Float32Array;
  /** Red, green and blue from 0 to 1. Absent if the field shown is the surface's own. */
  colours?: Float32Array;
}

/** In cells, either way. Wider would blur thin sheets, and narrower shows the lattice. */
const GRADIENT_REACH = 0.7;

/** The display's isosurface, closed at the walls and at the cut. */
export function surfaceMesh(frame: Frame, display: Display, range: ColourRange): SurfaceMesh {
  const { grid, surface, field, plane, clip } = display;
  const volume = (name: string) =>
    volumeOf(
      frame.patches.find((it) => it.field === name)!,
      grid,
    );
  const whole = volume(surface.field);
  const shown = clip ? cutAway(whole, plane.normal, plane.offset, clip) : whole;
  const mesh = isosurface(shown.values, shown, surface);
  const shaded = withFlatCaps(mesh, gradientNormals(mesh, whole, surface.inside), shown);
  if (field.name === surface.field) return shaded;

  const valueAt = sampler(volume(field.name), { nearest: Boolean(field.categories) });
  const { positions } = shaded;
  const values = Float32Array.from({ length: positions.length / 3 }, (_, vertex) =>
    valueAt(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]),
  );
  const pixels = colourise(values, display.colours, range);
  return { ...shaded, colours: positions.map((_, at) => pixels[at + Math.floor(at / 3)] / 255) };
}

function gradientNormals({ positions }: TriangleMesh, volume: Volume, inside: 'above' | 'below') {
  const { cells, min, max } = volume;
  const valueAt = sampler(volume);
  const [dx, dy, dz] = cells.map(
    (count, axis) => (GRADIENT_REACH * (max[axis] - min[axis])) / count,
  );
  const normals = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = [positions[at], positions[at + 1], positions[at + 2]];
    const alongX = (valueAt(x + dx, y, z) - valueAt(x - dx, y, z)) / dx;
    const alongY = (valueAt(x, y + dy, z) - valueAt(x, y - dy, z)) / dy;
    const alongZ = (valueAt(x, y, z + dz) - valueAt(x, y, z - dz)) / dz;
    const length = Math.sqrt(alongX ** 2 + alongY ** 2 + alongZ ** 2);
    const scale = (inside === 'above' ? -1 : 1) / length;
    normals.set(length > 0 ? [alongX * scale, alongY * scale, alongZ * scale] : [0, 0, 1], at);
  }
  return normals;
}

/** Gives the triangles on each wall vertices of their own, so that their rim is a crisp edge. */
function withFlatCaps({ positions, indices }: TriangleMesh, normals: Float32Array, box: Volume) {
  const walls = [...box.min, ...box.max].map(Math.fround);
  const vertexCount = positions.length / 3;
  const wallsTouched = Uint8Array.from({ length: vertexCount }, (_, vertex) =>
    walls.reduce(
      (bits, wall, index) => bits | (positions[3 * vertex + (index % 3)] === wall ? 1 << index : 0),
      0,
    ),
  );
  const copies = new Map<number, number>();
  for (let at = 0; at < indices.length; at += 3) {
    const shared =
      wallsTouched[indices[at]] & wallsTouched[indices[at + 1]] & wallsTouched[indices[at + 2]];
    for (let corner = at; shared && corner < at + 3; corner++) {
      const key = indices[corner] * walls.length + Math.floor(Math.log2(shared));
      if (!copies.has(key)) copies.set(key, vertexCount + copies.size);
      indices[corner] = copies.get(key)!;
    }
  }
  const [allPositions, allNormals] = [positions, normals].map((original) => {
    const extended = new Float32Array(3 * (vertexCount + copies.size));
    extended.set(original);
    return extended;
  });
  for (const [key, copy] of copies) {
    const [vertex, wall] = [Math.floor(key / walls.length), key % walls.length];
    allPositions.copyWithin(3 * copy, 3 * vertex, 3 * vertex + 3);
    allNormals[3 * copy + (wall % 3)] = wall < 3 ? -1 : 1;
  }
  return { positions: allPositions, normals: allNormals, indices };
}
