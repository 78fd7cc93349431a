import { colourise, colourRange, defaultColourMap } from '../../domain/colour-maps.ts';
import type { ColourPicture } from '../../domain/formats/png.ts';
import type { FieldInfo } from '../../domain/models/definition.ts';
import type { Grid } from '../../domain/spec/grid.ts';

const LEAST_SIZE = 512;
const MOST_PIXELS_PER_AXIS = 8192;
const STRIP_HEIGHT = 64;

/** A field, or its middle slice along z, with y upwards and a whole number of pixels per cell. */
export function fieldPicture(values: Float32Array, grid: Grid, field: FieldInfo): ColourPicture {
  const [nx, ny, nz] = grid.cells;
  const slice = values.subarray((nz >> 1) * nx * ny).subarray(0, nx * ny);
  const finite = slice.filter(Number.isFinite);
  const range = colourRange(
    field,
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  );
  const [cellWidth, cellHeight] = pixelsPerCell(grid);
  const [width, height] = [nx * cellWidth, ny * cellHeight];
  const enlarged = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = (ny - 1 - Math.floor(y / cellHeight)) * nx;
    for (let x = 0; x < width; x++)
      enlarged[y * width + x] = slice[row + Math.floor(x / cellWidth)];
  }
  return { width, height, pixels: colourise(enlarged, defaultColourMap(field), range) };
}

function pixelsPerCell({ cells, spacing, dimensions }: Grid): number[] {
  if (dimensions === 1) return [Math.ceil(LEAST_SIZE / cells[0]), STRIP_HEIGHT];
  const aspect = [0, 1].map((axis) => spacing[axis] / Math.min(spacing[0], spacing[1]));
  const zoom = Math.ceil(LEAST_SIZE / Math.max(cells[0] * aspect[0], cells[1] * aspect[1]));
  return aspect.map((ratio, axis) =>
    Math.min(Math.round(ratio * zoom), Math.ceil(MOST_PIXELS_PER_AXIS / cells[axis])),
  );
}
