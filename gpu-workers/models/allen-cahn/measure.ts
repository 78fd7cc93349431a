import type { Diagnostics } from '../../../domain/models/definition.ts';
import type { Grid } from '../../../domain/spec/grid.ts';
import { gridSource } from '../../numerics/grid-source.ts';
import { readTotals } from '../../numerics/reduce.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl } from '../../webgpu/kernel.ts';

const SOURCE = wgsl(import.meta.url, 'measure.wgsl');

/** Cells per invocation: one bit each in the kernel's mask. */
const RUN = 32;

// prettier-ignore
const RECORD = {
  sum: 'sum', lowest: 'min', highest: 'max', potential: 'sum',
  gradient: 'sum', size: 'sum', x: 'sum', y: 'sum',
  z: 'sum', xx: 'sum', yy: 'sum', zz: 'sum',
  xy: 'sum', xz: 'sum', yz: 'sum',
} as const;

type Totals = Record<keyof typeof RECORD, number>;

/** Binds the diagnostics of a dense φ. Energy is ∫ (1 − φ²)²/(4ε²) + |∇φ|²/2. */
export function bindMeasure(gpu: Gpu, grid: Grid, periodic: boolean[], phi: GPUBuffer) {
  const before = 3 - grid.dimensions;
  const [nx, ny, nz] = grid.cells;
  // Rows come first, since llvmpipe vectorises along a launch's first axis only.
  const extent = [ny + before, Math.ceil((nx + before) / RUN), nz];
  const records = gpu.buffer(extent[0] * extent[1] * nz * Object.keys(RECORD).length);
  const measure = gpu
    .kernel({
      source: [gridSource(grid, periodic), SOURCE],
      constants: { RUN },
      textureReads: true,
      workgroupSize: [gpu.shape.workgroupSize, 1, 1],
    })
    .bind({ phi, records }, extent);

  return async (epsilon: number): Promise<Diagnostics> => {
    measure();
    const totals = await readTotals(gpu, records, RECORD);
    return {
      energy: grid.cellVolume * (totals.potential / epsilon ** 2 + totals.gradient / grid.h ** 2),
      mass: totals.sum / grid.cellCount,
      area: totals.size * grid.cellVolume,
      deformation: deformation(totals, grid.dimensions),
      min: totals.lowest,
      max: totals.highest,
    };
  };
}

/** (L − B)/(L + B), with the longest and shortest axes of the ellipsoid of equal second moments. */
function deformation(totals: Totals, dimensions: number): number {
  const central = (a: 'x' | 'y' | 'z', b: 'x' | 'y' | 'z') =>
    totals[`${a}${b}` as keyof Totals] - (totals[a] * totals[b]) / totals.size;
  const [xx, yy, xy] = [central('x', 'x'), central('y', 'y'), central('x', 'y')];
  const [least, greatest] =
    dimensions === 2
      ? [-1, 1].map((sign) => (xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy))
      : extremeEigenvalues([xx, yy, central('z', 'z')], [xy, central('x', 'z'), central('y', 'z')]);
  const [breadth, length] = [Math.sqrt(least), Math.sqrt(greatest)];
  return (length - breadth) / (length + breadth);
}

/** Of a symmetric 3 × 3 matrix, by the trigonometric solution of its cubic. */
function extremeEigenvalues(diagonal: number[], [xy, xz, yz]: number[]): number[] {
  const mean = (diagonal[0] + diagonal[1] + diagonal[2]) / 3;
  const [a, b, c] = diagonal.map((value) => value - mean);
  const scale = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  if (scale === 0) return [mean, mean];
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * scale ** 3)))) / 3;
  return [angle + (2 * Math.PI) / 3, angle].map((it) => mean + 2 * scale * Math.cos(it));
}
