import { InputError } from '../errors.ts';
import { parseDecimal } from './decimal.ts';
import { MAX_MESH_TRIANGLES } from './limits.ts';
import { quoted } from './text.ts';

/** The first three of `words` as a point. A mesh never groups thousands, so a comma is a decimal mark. */
export function parsePoint(words: string[], lineNumber: number): [number, number, number] {
  if (words.length < 3) {
    throw new InputError(
      `line ${lineNumber}: a vertex needs three coordinates; the file may be truncated`,
    );
  }
  const [x, y, z] = words.slice(0, 3).map((word) => {
    const value = parseDecimal(word.replace(',', '.'));
    if (value !== undefined && Number.isFinite(Math.fround(value))) return value;
    throw new InputError(`line ${lineNumber}: ${quoted(word)} is not a finite number`);
  });
  return [x, y, z];
}

export function requireTriangleLimit(count: number): void {
  if (count <= MAX_MESH_TRIANGLES) return;
  throw new InputError(`the mesh has more than ${MAX_MESH_TRIANGLES} triangles; decimate it`);
}
