import type { Grid } from '../../../domain/spec/grid.ts';
import { wgsl } from '../../webgpu/kernel.ts';

const COMMON = wgsl(import.meta.url, 'quads.wgsl');
const ALIGNED = wgsl(import.meta.url, 'aligned.wgsl');
const RAGGED = wgsl(import.meta.url, 'ragged.wgsl');

export function quadsPerRow(grid: Grid): number {
  return Math.ceil(grid.cells[0] / 4);
}

/**
 * Declares dense fields for access four cells at a time, on a grid with at least four cells along
 * x. A field `phi` gets `phiQuad`, `phiGhostQuad`, `phiGhostCell` and, as an output, `phiStore`.
 * It builds on `gridSource`.
 */
export function quadSource(grid: Grid, inputs: string[], outputs: string[]): string {
  const template = grid.cells[0] % 4 === 0 ? ALIGNED : RAGGED;
  const [readOnly] = template.split('// For writing:');
  return [
    COMMON,
    ...inputs.map((name) => readOnly.replaceAll('NAME', name).replace('ACCESS', 'read')),
    ...outputs.map((name) => template.replaceAll('NAME', name).replace('ACCESS', 'read_write')),
  ].join('\n');
}
