import type { Problem } from '../errors.ts';
import { formatNumber } from '../format-number.ts';
import type { FieldFunction } from '../formula/compile.ts';

export type Vec3 = [number, number, number];

/** A grid as a spec states it: one entry per axis, ordered x, y, z. */
export interface GridSpec {
  cells: number[];
  min: number[];
  max: number[];
}

/** A grid with three entries everywhere. An absent axis has one cell, centred on 0. */
export interface Grid {
  dimensions: number;
  cells: Vec3;
  min: Vec3;
  max: Vec3;
  spacing: Vec3;
  /** The smallest spacing. */
  h: number;
  cellCount: number;
  /** Area in 2D. */
  cellVolume: number;
  volume: number;
}

export const AXES = ['x', 'y', 'z'] as const;

export const vec3 = (component: (axis: number) => number): Vec3 => [
  component(0),
  component(1),
  component(2),
];

export function resolveGrid({ cells, min, max }: GridSpec): Grid {
  const spacings = cells.map((count, axis) => (max[axis] - min[axis]) / count);
  const h = Math.min(...spacings);
  const cellCount = cells.reduce((product, count) => product * count);
  const cellVolume = spacings.reduce((product, spacing) => product * spacing);
  return {
    dimensions: cells.length,
    cells: vec3((axis) => cells[axis] ?? 1),
    min: vec3((axis) => min[axis] ?? -h / 2),
    max: vec3((axis) => max[axis] ?? h / 2),
    spacing: vec3((axis) => spacings[axis] ?? h),
    h,
    cellCount,
    cellVolume,
    volume: cellCount * cellVolume,
  };
}

export function cellCentre(grid: Grid, axis: number, index: number): number {
  return grid.min[axis] + (index + 0.5) * grid.spacing[axis];
}

/** Evaluates `value` at every cell centre, in C order [z, y, x]. */
export function sampleOnGrid(grid: Grid, value: FieldFunction, time = 0): Float32Array {
  const [nx, ny, nz] = grid.cells;
  const values = new Float32Array(grid.cellCount);
  for (let k = 0, cell = 0; k < nz; k++) {
    const z = cellCentre(grid, 2, k);
    for (let j = 0; j < ny; j++) {
      const y = cellCentre(grid, 1, j);
      for (let i = 0; i < nx; i++) values[cell++] = value(cellCentre(grid, 0, i), y, z, time);
    }
  }
  return values;
}

/** For models whose stencils assume one spacing. */
export function requireSquareCells(spec: GridSpec): Problem[] {
  const { spacing, h, dimensions } = resolveGrid(spec);
  if (spacing.every((step) => step <= h * (1 + 1e-6))) return [];
  const sizes = spacing.slice(0, dimensions).map((step) => formatNumber(step));
  const suggestion = spec.cells.map((_, axis) =>
    Math.round((spec.max[axis] - spec.min[axis]) / spacing[0]),
  );
  const message = `cells must be square, but they measure ${sizes.join(' × ')}; try [${suggestion}]`;
  return [{ path: 'grid.cells', message, suggestion }];
}
