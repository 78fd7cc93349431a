import { InputError } from '../errors.ts';
import { GrowingTriples } from '../geometry/growing-triples.ts';
import type { TriangleMesh } from '../geometry/triangle-mesh.ts';
import { parsePoint, requireTriangleLimit } from './mesh-text.ts';
import { forEachLine, quoted } from './text.ts';

/**
 * The faces of a Wavefront OBJ text; materials, normals and groups are ignored. Polygons become
 * fans, which enclose the right volume even where a polygon is concave.
 */
export function readObj(text: string): TriangleMesh {
  const positions = new GrowingTriples(Float32Array);
  const triangles = new GrowingTriples(Uint32Array);
  let highest = { index: -1, lineNumber: 0 };

  function vertexOf(word: string, lineNumber: number): number {
    const number = Number(/^[+-]?\d{1,9}(?=\/|$)/.exec(word)?.[0]);
    const index = number < 0 ? positions.count + number : number - 1;
    if (!(index >= 0)) throw new InputError(`line ${lineNumber}: ${quoted(word)} names no vertex`);
    if (index > highest.index) highest = { index, lineNumber };
    return index;
  }

  let continued = '';
  forEachLine(text, (physicalLine, lineNumber) => {
    const line = physicalLine.split('#', 1)[0].trim();
    if (line.endsWith('\\') && (continued || /^[vf]\s/i.test(line))) {
      continued += `${line.slice(0, -1)} `;
      return;
    }
    const [keyword, ...words] = (continued + line).trim().toLowerCase().split(/\s+/);
    continued = '';
    if (keyword === 'v') positions.push(...parsePoint(words, lineNumber));
    if (keyword !== 'f') return;
    if (words.length < 3) {
      throw new InputError(
        `line ${lineNumber}: a face needs three vertices; the file may be truncated`,
      );
    }
    const face = words.map((word) => vertexOf(word, lineNumber));
    for (let at = 2; at < face.length; at++) triangles.push(face[0], face[at - 1], face[at]);
    requireTriangleLimit(triangles.count);
  });
  if (highest.index >= positions.count) {
    throw new InputError(
      `line ${highest.lineNumber}: a face uses vertex ${highest.index + 1}, but the file has ${positions.count}`,
    );
  }
  return { positions: positions.toArray(), indices: triangles.toArray() };
}
