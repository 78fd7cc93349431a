import type { GridSpec } from '../../spec/grid.ts';
import type { Params } from './schema.ts';

export type Quadrature = Params['quadrature'];

/** Even a coarse mesh is drawn with this many samples along its shorter side. */
const MIN_SAMPLES = 96;

/** Quadrature points along each axis of an element. */
export function quadraturePoints(quadrature: Quadrature, order: number, timeOrder: number) {
  return quadrature === 'gauss'
    ? { space: order + 2, time: timeOrder + 1 }
    : { space: order + 3, time: timeOrder + 3 };
}

export function dofsAlong(elements: number, order: number): number {
  return (order - 1) * elements + 2;
}

/** The uniform grid on which the polynomials are sampled for pictures and exports. */
export function fieldGridOf(grid: GridSpec, order: number): GridSpec {
  const [short, long] = [Math.min(...grid.cells), Math.max(...grid.cells)];
  const perElement = Math.max(2 * order, Math.ceil(MIN_SAMPLES / Math.max(short, long / 4)));
  return { ...grid, cells: grid.cells.map((elements) => elements * perElement) };
}

/** What a strip takes: its unknowns, and bytes on the host and on the device. */
export function sizesOf(grid: GridSpec, { order, timeOrder, quadrature, precision }: Params) {
  const [columns, rows] = grid.cells;
  const { space, time } = quadraturePoints(quadrature, order, timeOrder);
  const pointRows = columns * rows * space * time;
  const perField = dofsAlong(columns, order) * dofsAlong(rows, order) * (timeOrder + 1);
  const unknowns = 5 * perField;

  // The two operators store 12 and 20 values at a point. Their blocks couple two fields and one.
  const coefficients = { largest: 20 * pointRows * space, all: 32 * pointRows * space };
  const blocks = { largest: 4 * perField * (timeOrder + 1), all: 7 * perField * (timeOrder + 1) };
  const rowSums = { largest: 16 * pointRows * (order + 1), all: 24 * pointRows * (order + 1) };
  const vectors = 8 * unknowns;
  const [samplesX, samplesY] = fieldGridOf(grid, order).cells;
  const picture = samplesX * samplesY;
  const onDevice = precision === 'mixed' ? [coefficients, blocks, rowSums] : [];
  const buffered = onDevice.reduce((sum, { all }) => sum + all + vectors, 0);
  const copied = onDevice.length > 0 ? coefficients.all + blocks.all + vectors : 0;
  return {
    unknowns,
    hostBytes: 8 * (coefficients.all + blocks.all + vectors),
    device: {
      largestBuffer: 4 * Math.max(picture, ...onDevice.map((it) => it.largest)),
      total: 4 * (picture + buffered + copied),
    },
  };
}
