import { InputError } from '../errors.ts';
import { GrowingTriples } from '../geometry/growing-triples.ts';
import { areaNormal, type TriangleMesh } from '../geometry/triangle-mesh.ts';
import { vec3 } from '../spec/grid.ts';
import { utf8, viewOf } from './bytes.ts';
import { parsePoint, requireTriangleLimit } from './mesh-text.ts';
import { forEachLine } from './text.ts';

const TITLE_BYTES = 80;
const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const ENDING_CHARACTERS = 4096;

/** A binary STL file. */
export function writeStl(mesh: TriangleMesh, unit = ''): Uint8Array<ArrayBuffer> {
  const { positions, indices } = mesh;
  const count = indices.length / 3;
  const bytes = new Uint8Array(HEADER_BYTES + FACET_BYTES * count);
  const view = viewOf(bytes);
  bytes.set(
    utf8(`Phasedeck${unit && ` UNITS=${unit}`}`.padEnd(TITLE_BYTES)).subarray(0, TITLE_BYTES),
  );
  view.setUint32(TITLE_BYTES, count, true);
  const normal = vec3(() => 0);
  for (let triangle = 0, at = HEADER_BYTES; triangle < count; triangle++, at += FACET_BYTES) {
    const [x, y, z] = areaNormal(mesh, triangle, normal);
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, normal[axis] / length, true);
      for (let corner = 0; corner < 3; corner++) {
        const value = positions[3 * indices[3 * triangle + corner] + axis];
        view.setFloat32(at + 12 * (corner + 1) + 4 * axis, value, true);
      }
    }
  }
  return bytes;
}

/** The size is the test, since many binary files also begin with "solid". */
export function hasBinaryStlSize(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  const spare =
    bytes.length - HEADER_BYTES - FACET_BYTES * viewOf(bytes).getUint32(TITLE_BYTES, true);
  return spare >= 0 && spare < FACET_BYTES;
}

/** Unwelded triangles. */
export function readBinaryStl(bytes: Uint8Array): TriangleMesh {
  if (bytes.length < HEADER_BYTES)
    throw new InputError('the STL file is truncated inside its header');
  const view = viewOf(bytes);
  const held = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  // Programs that stream their output leave the count at zero.
  const count = view.getUint32(TITLE_BYTES, true) || held;
  if (count > held) {
    throw new InputError(
      `the file is truncated or is not an STL mesh: its header promises ${count} triangles, and it holds ${held}`,
    );
  }
  // Padding and trailing text are harmless, but more binary data may be uncounted triangles.
  const trailer = bytes.subarray(HEADER_BYTES + FACET_BYTES * count);
  if (count < held && trailer.includes(0) && trailer.some(Boolean)) {
    throw new InputError(
      `the STL file is ambiguous: its header counts ${count} triangles, but it holds ${held}`,
    );
  }
  requireTriangleLimit(count);
  const positions = new Float32Array(9 * count);
  for (let index = 0; index < positions.length; index++) {
    const triangle = Math.floor(index / 9);
    positions[index] = view.getFloat32(
      HEADER_BYTES + FACET_BYTES * triangle + 12 + 4 * (index % 9),
      true,
    );
    if (!Number.isFinite(positions[index])) {
      throw new InputError(`triangle ${triangle + 1} has a coordinate that is not a finite number`);
    }
  }
  return { positions, indices: new Uint32Array(3 * count).map((_, index) => index) };
}

/** Unwelded triangles of every solid in the text. */
export function readTextStl(text: string): TriangleMesh {
  const ending = text
    .trimEnd()
    .slice(-ENDING_CHARACTERS)
    .split(/endfacet|outer\s+loop/i)
    .at(-1)!;
  if (!/end\s*solid/i.test(ending)) {
    throw new InputError('the STL file is truncated: it does not end with "endsolid"');
  }
  const positions = new GrowingTriples(Float32Array);
  const triangles = new GrowingTriples(Uint32Array);
  let facetStart: number | undefined;
  forEachLine(text, (line, lineNumber) => {
    const words = line.trim().toLowerCase().split(/\s+/);
    // A solid's name is free text, unless the whole file stands on one line.
    if (/^(end)?solid/.test(words[0]) && !words.includes('endfacet')) words.length = 1;
    for (const [at, word] of words.entries()) {
      if (word === 'vertex') {
        const vertex = positions.push(...parsePoint(words.slice(at + 1, at + 4), lineNumber));
        facetStart ??= vertex;
        if (vertex >= facetStart + 2) triangles.push(facetStart, vertex - 1, vertex);
        requireTriangleLimit(triangles.count);
      } else if (word === 'endloop' || (word === 'endfacet' && facetStart !== undefined)) {
        if (positions.count - (facetStart ?? positions.count) < 3) {
          throw new InputError(`line ${lineNumber}: a facet has fewer than three vertices`);
        }
        facetStart = undefined;
      }
    }
  });
  return { positions: positions.toArray(), indices: triangles.toArray() };
}
