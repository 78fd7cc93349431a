import { patchSize, patchValues, type Patch } from '../frames/frame.ts';
import type { SampledBox } from '../geometry/level-lattice.ts';
import { vec3, type Grid } from '../spec/grid.ts';
import { clamp } from './projection.ts';

/** Samples of a field in a box, in C order [z, y, x]. */
export interface Volume extends SampledBox {
  values: Float32Array;
}

export function volumeOf(patch: Patch, grid: Grid): Volume {
  const corner = (cells: number[]) =>
    vec3((axis) => grid.min[axis] + cells[axis] * grid.spacing[axis]);
  return {
    values: patchValues(patch),
    cells: patchSize(patch),
    min: corner(patch.from),
    max: corner(patch.to),
  };
}

/** The volume without its samples on one side of `offset` along `axis`. One layer always stays. */
export function cutAway(
  { values, cells, min, max }: Volume,
  axis: number,
  offset: number,
  side: 'above' | 'below',
): Volume {
  const spacing = (max[axis] - min[axis]) / cells[axis];
  const layer = Math.floor((offset - min[axis]) / spacing);
  const first = side === 'below' ? Math.min(layer + 1, cells[axis] - 1) : 0;
  const end = side === 'above' ? Math.max(layer, 1) : cells[axis];
  const from = vec3((it) => (it === axis ? first : 0));
  const kept = vec3((it) => (it === axis ? end - first : cells[it]));
  const result = new Float32Array(kept[0] * kept[1] * kept[2]);
  for (let k = 0; k < kept[2]; k++) {
    for (let j = 0; j < kept[1]; j++) {
      const start = ((k + from[2]) * cells[1] + j + from[1]) * cells[0] + from[0];
      result.set(values.subarray(start, start + kept[0]), (k * kept[1] + j) * kept[0]);
    }
  }
  return {
    values: result,
    cells: kept,
    min: vec3((it) => (it === axis ? min[axis] + first * spacing : min[it])),
    max: vec3((it) => (it === axis ? min[axis] + end * spacing : max[it])),
  };
}

/** Reads the volume between its samples, or at the nearest one. */
export function sampler({ values, cells, min, max }: Volume, { nearest = false } = {}) {
  const [nx, ny] = cells;
  function index(axis: number, coordinate: number): number {
    const exact = ((coordinate - min[axis]) / (max[axis] - min[axis])) * cells[axis] - 0.5;
    return clamp(nearest ? Math.round(exact) : exact, 0, cells[axis] - 1);
  }
  const alongX = (at: number, part: number) =>
    part > 0 ? values[at] + part * (values[at + 1] - values[at]) : values[at];
  function inLayer(at: number, partX: number, partY: number): number {
    const low = alongX(at, partX);
    return partY > 0 ? low + partY * (alongX(at + nx, partX) - low) : low;
  }
  return (x: number, y: number, z: number): number => {
    const [i, j, k] = [index(0, x), index(1, y), index(2, z)];
    const at = (Math.floor(k) * ny + Math.floor(j)) * nx + Math.floor(i);
    const low = inLayer(at, i % 1, j % 1);
    return k % 1 > 0 ? low + (k % 1) * (inLayer(at + nx * ny, i % 1, j % 1) - low) : low;
  };
}
