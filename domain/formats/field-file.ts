import { InputError } from '../errors.ts';
import type { Grid } from '../spec/grid.ts';
import { inFile, wrongKind } from './bytes.ts';
import { requireWithinLimit } from './limits.ts';
import { isNpy, readNpy, type NpyArray } from './npy.ts';
import { isPng, readPng, type GreyPicture } from './png.ts';

/** A field's NumPy shape: `[z,] y, x`. */
export function arrayShape(grid: Grid): number[] {
  return grid.cells.slice(0, grid.dimensions).reverse();
}

/**
 * An NPY array or a PNG picture as a field on `grid`, y upwards. A picture is stretched over the
 * x-y plane and repeated along z, with black and white at the ends of `range`.
 */
export function readFieldFile(
  bytes: Uint8Array,
  fileName: string,
  grid: Grid,
  range: [number, number] = [0, 1],
): Float32Array {
  requireWithinLimit(fileName, bytes.length);
  return inFile(fileName, () => {
    if (isNpy(bytes)) return arrayOnGrid(readNpy(bytes), grid);
    if (isPng(bytes)) return pictureOnGrid(readPng(bytes), grid, range);
    throw wrongKind(bytes, 'an NPY array or a PNG picture');
  });
}

function arrayOnGrid({ shape, values }: NpyArray, grid: Grid): Float32Array {
  const expected = arrayShape(grid);
  const squeezed = (lengths: number[]) => lengths.filter((length) => length !== 1).join();
  if (squeezed(shape) !== squeezed(expected)) {
    const order = ['z', 'y', 'x'].slice(-grid.dimensions).join(', ');
    const advice =
      squeezed(shape.toReversed()) === squeezed(expected)
        ? 'transpose it'
        : `resample it, or set grid.cells to [${shape.toReversed()}]`;
    throw new InputError(
      `the array has shape (${shape.join(', ')}), but the grid needs (${expected.join(', ')}), ordered ${order}; ${advice}`,
    );
  }
  const field = values instanceof Float32Array ? values : new Float32Array(values);
  const bad = field.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const [nx, ny] = grid.cells;
    const index = [Math.floor(bad / (nx * ny)), Math.floor(bad / nx) % ny, bad % nx];
    const where = `[${index.slice(-grid.dimensions).join(', ')}]`;
    throw new InputError(`the value at ${where} is ${values[bad]}; all must be finite in float32`);
  }
  return field;
}

function pictureOnGrid(picture: GreyPicture, grid: Grid, [black, white]: number[]): Float32Array {
  const [nx, ny, nz] = grid.cells;
  const columns = footprints(picture.width, nx);
  const rows = footprints(picture.height, ny).reverse();
  const field = new Float32Array(grid.cellCount);
  let cell = 0;
  for (const row of rows) {
    for (const column of columns) {
      let brightness = 0;
      for (const [y, rowWeight] of row) {
        for (const [x, weight] of column) {
          brightness += rowWeight * weight * picture.values[y * picture.width + x];
        }
      }
      field[cell++] = black + (white - black) * Math.min(brightness, 1);
    }
  }
  for (let k = 1; k < nz; k++) field.copyWithin(k * nx * ny, 0, nx * ny);
  return field;
}

/** For each cell, the pixels that it covers and their shares of it. */
function footprints(pixels: number, cells: number): [pixel: number, weight: number][][] {
  return Array.from({ length: cells }, (_, cell) => {
    const [from, to] = [(cell * pixels) / cells, ((cell + 1) * pixels) / cells];
    return Array.from({ length: Math.ceil(to) - Math.floor(from) }, (_, offset) => {
      const pixel = Math.floor(from) + offset;
      return [pixel, (Math.min(to, pixel + 1) - Math.max(from, pixel)) / (to - from)];
    });
  });
}
