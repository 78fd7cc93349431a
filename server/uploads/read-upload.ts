/* Readers of stored uploads. They are offloaded. */
import { readFileSync } from 'node:fs';
import { InputError } from '../../domain/errors.ts';
import { inFile, wrongKind } from '../../domain/formats/bytes.ts';
import { readFieldFile } from '../../domain/formats/field-file.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { isNpy, readNpy } from '../../domain/formats/npy.ts';
import { isPng, readPng } from '../../domain/formats/png.ts';
import { forEachCell } from '../../domain/geometry/cells.ts';
import { seededRandom } from '../../domain/random.ts';
import { resolveGrid, vec3, type GridSpec } from '../../domain/spec/grid.ts';

interface StoredFile {
  path: string;
  name: string;
}

interface Findings {
  warnings: string[];
  /** For a mesh, in its own coordinates. */
  bounds?: { min: number[]; max: number[]; volume: number; area: number };
}

/** Reads a file as a run would, so that a bad one is refused at once. */
export function inspectUpload({ path, name }: StoredFile): Findings {
  const bytes = readFileSync(path);
  if (bytes.length === 0) throw new InputError(`${name} is empty`);
  if (!isNpy(bytes) && !isPng(bytes) && !/\.(npy|png)$/i.test(name)) {
    const { warnings, min, max, volume, area } = readMeshFile(bytes, name);
    return { warnings, bounds: { min, max, volume, area } };
  }
  inFile(name, () => {
    if (isNpy(bytes)) return readNpy(bytes);
    if (isPng(bytes)) return readPng(bytes);
    throw wrongKind(bytes, 'an NPY array or a PNG picture');
  });
  return { warnings: [] };
}

/**
 * Reads a field on `grid`, and keeps one value for each of the coarser `cells`. It is taken from a
 * random place in that cell, so that a regular pattern keeps its proportions.
 */
export function sampleFieldFile(job: StoredFile & { grid: GridSpec; cells: number[] }) {
  const grid = resolveGrid(job.grid);
  const field = readFieldFile(readFileSync(job.path), job.name, grid);
  const [fine, coarse] = [grid.cells, vec3((axis) => job.cells[axis] ?? 1)];
  const random = seededRandom(1);
  const pick = (index: number, axis: number) =>
    Math.floor(((index + random()) * fine[axis]) / coarse[axis]);
  const values = new Float32Array(coarse[0] * coarse[1] * coarse[2]);
  forEachCell(coarse, (cell, i, j, k) => {
    values[cell] = field[(pick(k, 2) * fine[1] + pick(j, 1)) * fine[0] + pick(i, 0)];
  });
  return values;
}
