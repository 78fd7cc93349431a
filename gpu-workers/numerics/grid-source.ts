import type { Grid } from '../../domain/spec/grid.ts';
import { wgsl } from '../webgpu/kernel.ts';

export const MATH_SOURCE = wgsl(import.meta.url, 'math.wgsl');
const GRID_SOURCE = wgsl(import.meta.url, 'grid.wgsl');

/** WGSL for one grid and its boundaries: the sizes as constants, `grid.wgsl` and `math.wgsl`. */
export function gridSource(grid: Grid, periodic: readonly boolean[] = []): string {
  const constants = ['X', 'Y', 'Z'].map(
    (name, axis) =>
      `const N${name} = ${grid.cells[axis]}; const PERIODIC_${name} = ${periodic[axis] ?? false};`,
  );
  const dimensions = `const DIMENSIONS = ${grid.dimensions};`;
  return [dimensions, ...constants, GRID_SOURCE, MATH_SOURCE].join('\n');
}
