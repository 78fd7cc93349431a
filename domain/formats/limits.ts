import { InputError } from '../errors.ts';

const MEBIBYTE = 2 ** 20;

/** For meshes, arrays and pictures. It admits a 256³ array of float64. */
export const MAX_FILE_BYTES = 256 * MEBIBYTE;
export const MAX_TABLE_BYTES = 16 * MEBIBYTE;
export const MAX_PICTURE_PIXELS = 8192 * 4096;
export const MAX_MESH_TRIANGLES = 5_000_000;

/** Call it with a file's size before reading the file. */
export function requireWithinLimit(fileName: string, bytes: number, limit = MAX_FILE_BYTES): void {
  if (bytes <= limit) return;
  const size = Math.ceil(bytes / MEBIBYTE);
  throw new InputError(
    `${fileName} is too large: ${size} MiB, and the limit is ${limit / MEBIBYTE} MiB`,
  );
}
