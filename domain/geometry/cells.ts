import type { Vec3 } from '../spec/grid.ts';

export const stridesOf = ([nx, ny]: Vec3): Vec3 => [1, nx, nx * ny];

export function forEachCell(
  [nx, ny, nz]: Vec3,
  visit: (cell: number, i: number, j: number, k: number) => void,
): void {
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) visit(cell++, i, j, k);
  }
}

/** An edge between two cells on opposite sides of a level. The object is reused between visits. */
interface Crossing {
  cell: number;
  next: number;
  axis: number;
  /** The indices of `cell`. */
  index: Vec3;
  /** Where the level lies between the two centres. */
  fraction: number;
}

export function forEachCrossing(
  values: Float32Array,
  cells: Vec3,
  level: number,
  visit: (crossing: Crossing) => void,
): void {
  const strides = stridesOf(cells);
  const crossing: Crossing = { cell: 0, next: 0, axis: 0, index: [0, 0, 0], fraction: 0 };
  const { index } = crossing;
  forEachCell(cells, (cell, i, j, k) => {
    index[0] = i;
    index[1] = j;
    index[2] = k;
    for (let axis = 0; axis < 3; axis++) {
      const next = cell + strides[axis];
      if (index[axis] + 1 === cells[axis] || values[cell] > level === values[next] > level)
        continue;
      crossing.cell = cell;
      crossing.next = next;
      crossing.axis = axis;
      crossing.fraction = (level - values[cell]) / (values[next] - values[cell]);
      visit(crossing);
    }
  });
}

/** The central difference at a cell, per cell width, with the walls as mirrors. */
export function centralGradient(values: Float32Array, cells: Vec3) {
  const [nx, ny, nz] = cells;
  const gradient: Vec3 = [0, 0, 0];
  const along = (cell: number, index: number, count: number, stride: number) =>
    (values[index + 1 < count ? cell + stride : cell] - values[index > 0 ? cell - stride : cell]) /
    2;
  return (i: number, j: number, k: number): Vec3 => {
    const cell = (k * ny + j) * nx + i;
    gradient[0] = along(cell, i, nx, 1);
    gradient[1] = along(cell, j, ny, nx);
    gradient[2] = along(cell, k, nz, nx * ny);
    return gradient;
  };
}

export const lengthOf = (vector: Vec3) =>
  Math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2);
