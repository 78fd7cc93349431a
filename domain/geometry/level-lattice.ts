import type { Grid } from '../spec/grid.ts';

/** The part of a grid that places its samples. */
export type SampledBox = Pick<Grid, 'cells' | 'min' | 'max'>;

export interface Level {
  level: number;
  /** The side of `level` that is enclosed; above by default. A non-finite sample is outside. */
  inside?: 'above' | 'below';
}

/*
 * Contours and isosurfaces march over a lattice with two more nodes at each end of each axis.
 * Both lie on the wall: the inner repeats the nearest sample, and the outer, a ghost, is outside.
 * So level sets meet the walls squarely, and the cells between the two nodes yield flat caps.
 */
export const PADDING = 2;
export const GHOST = -Infinity;

export function nodeCoordinates({ cells, min, max }: SampledBox, axis: number): Float64Array {
  const count = cells[axis];
  return Float64Array.from({ length: count + 2 * PADDING }, (_, node) => {
    const fraction = Math.min(Math.max((node - PADDING + 0.5) / count, 0), 1);
    return min[axis] * (1 - fraction) + max[axis] * fraction;
  });
}

/** Fills a padded layer with the depths of the samples in slice `k`: positive inside. */
export function fillLayer(
  layer: Float64Array,
  values: ArrayLike<number>,
  [nx, ny]: readonly number[],
  k: number,
  { level, inside = 'above' }: Level,
): void {
  const sign = inside === 'above' ? 1 : -1;
  const width = nx + 2 * PADDING;
  layer.fill(GHOST);
  for (let j = -1; j <= ny; j++) {
    const from = (k * ny + Math.min(Math.max(j, 0), ny - 1)) * nx;
    const to = (j + PADDING) * width + PADDING;
    for (let i = 0; i < nx; i++) {
      const depth = sign * (values[from + i] - level);
      layer[to + i] = Number.isFinite(depth) ? depth : -Number.MAX_VALUE;
    }
    layer[to - 1] = layer[to];
    layer[to + nx] = layer[to + nx - 1];
  }
}

/** The value on a wall, by the parabola through the three nearest samples. */
export const atWall = (first: number, second: number, third: number) =>
  (15 * first - 10 * second + 3 * third) / 8;

/** Makes a layer's wall nodes continue its samples, where `fillLayer` repeats the nearest. */
export function continueToWalls(layer: Float64Array, [nx, ny]: readonly number[]): void {
  const width = nx + 2 * PADDING;
  const reach = (node: number, inwards: number) => {
    layer[node] = atWall(
      layer[node + inwards],
      layer[node + 2 * inwards],
      layer[node + 3 * inwards],
    );
  };
  for (let j = PADDING; j < ny + PADDING && nx >= 3; j++) {
    reach(j * width + 1, 1);
    reach(j * width + width - 2, -1);
  }
  for (let i = 1; i < width - 1 && ny >= 3; i++) {
    reach(width + i, width);
    reach((ny + PADDING) * width + i, -width);
  }
}

/**
 * The pieces of a level line in a square whose corners, anticlockwise, are inside or not. Side s
 * leads from corner s to the next. A piece runs from one side to another with the inside on its
 * left. Diagonal corners stay apart, so the inside is connected through faces only.
 */
export function squareSegments(isInside: readonly boolean[]): [from: number, to: number][] {
  const leaving = [0, 1, 2, 3].filter((side) => isInside[side] && !isInside[(side + 1) % 4]);
  return leaving.map((from) => {
    let to = (from + 3) % 4;
    while (isInside[to]) to = (to + 3) % 4;
    return [from, to];
  });
}
