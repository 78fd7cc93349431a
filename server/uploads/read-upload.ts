import { InputError } from '../../domain/errors.ts';
import { inFile, wrongKind } from '../../domain/formats/bytes.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { isNpy, readNpy } from '../../domain/formats/npy.ts';
import { isPng, readPng } from '../../domain/formats/png.ts';

export interface Findings {
  warnings: string[];
  /** For a mesh, in its own coordinates. */
  bounds?: { min: number[]; max: number[]; volume: number; area: number };
}

/** Reads a file as a run would, so that a bad one is refused at once. */
export function readUpload(bytes: Uint8Array, name: string): Findings {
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
