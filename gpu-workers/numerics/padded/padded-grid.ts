import { vec3, type Grid, type Vec3 } from '../../../domain/spec/grid.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Bindings, type Dispatch, type KernelOptions } from '../../webgpu/kernel.ts';
import { gridSource } from '../grid-source.ts';
import { unroll } from '../unroll.ts';

const PADDED_SOURCE = wgsl(import.meta.url, 'padded.wgsl');
const STENCIL_SOURCE = wgsl(import.meta.url, 'stencil.wgsl');

export type StencilOptions = Pick<KernelOptions, 'source' | 'constants'> & { rows?: number };

/** The farthest that a stencil may reach. */
export const GHOST_LAYERS = 3;

/**
 * A 2D or 3D grid stored with ghost cells around it, and rows that are a whole number of quads
 * (four cells along x). Stencils on it load vec4f values and know nothing of boundaries.
 * A buffer may hold several fields in a row, such as the components of a velocity.
 */
export class PaddedGrid {
  /** Values between neighbouring cells along each axis. */
  readonly strides: Vec3;
  /** The position of the first cell in a field. */
  readonly origin: number;
  /** Values in one field. */
  readonly size: number;
  readonly quadsPerRow: number;
  /** A stencil invocation computes this many rows at once, so that they share their loads. */
  private readonly rows: number;
  private readonly run: number;

  constructor(
    readonly gpu: Gpu,
    readonly grid: Grid,
    readonly periodic: readonly boolean[],
  ) {
    const [nx, ny, nz] = grid.cells;
    const isFlat = grid.dimensions === 2;
    // Only llvmpipe merges the loads. More rows gain nothing, and take longer to compile.
    this.rows = gpu.adapter.backend === 'llvmpipe' ? 2 : 1;
    this.run = 2 * gpu.shape.rowsPerInvocation;
    this.quadsPerRow = Math.ceil(nx / 4);
    const row = 4 * (this.quadsPerRow + 2);
    const layer = row * (Math.ceil(ny / this.rows) * this.rows + 2 * GHOST_LAYERS);
    const ghostLayersInZ = isFlat ? 0 : GHOST_LAYERS;
    this.strides = [1, row, layer];
    this.origin = 4 + GHOST_LAYERS * row + ghostLayersInZ * layer;
    this.size = layer * (nz + 2 * ghostLayersInZ);
  }

  buffer(fields = 1): GPUBuffer {
    return this.gpu.buffer(fields * this.size);
  }

  /** A kernel with `grid.wgsl` and `padded.wgsl` in scope, and its loops over axes unrolled. */
  kernel({ source, constants, ...options }: KernelOptions) {
    const { dimensions } = this.grid;
    const counts = { DIMENSIONS: dimensions, CORNERS: 2 ** dimensions };
    const [, ROW, LAYER] = this.strides;
    const layout = { ROW, LAYER, ORIGIN: this.origin, FIELD_SIZE: this.size };
    const texts = source.map((it) => (typeof it === 'string' ? unroll(it, counts) : it));
    return this.gpu.kernel({
      ...options,
      source: [gridSource(this.grid, this.periodic), PADDED_SOURCE, ...texts],
      constants: {
        ...layout,
        CORNERS: counts.CORNERS,
        ROWS: this.rows,
        RUN: this.run,
        ...constants,
      },
    });
  }

  /**
   * Binds a kernel that defines `Result`, `compute` and `commit`, as `stencil.wgsl` describes.
   * A long kernel limits its `rows` to 1, as compile time grows faster than its length.
   */
  stencil({ rows = this.rows, ...options }: StencilOptions, bindings: Bindings): Dispatch {
    const [, ny, nz] = this.grid.cells;
    const ROWS = Math.min(rows, this.rows);
    return this.kernel({
      source: [unroll(STENCIL_SOURCE, { ROWS }), ...options.source],
      constants: { ROWS, ...options.constants },
      textureReads: true,
      // Invocations are short, so a workgroup's fixed cost shows on a software adapter too.
      workgroupSize: [128, 1, 1],
    }).bind(bindings, this.quadsPerRow * Math.ceil(ny / ROWS) * nz);
  }

  /** Invocations of a kernel that takes `RUN` cells of a row at a time, from `runStart`. */
  runs([nx, ny, nz]: number[] = this.grid.cells): number {
    return Math.ceil(nx / this.run) * ny * nz;
  }

  /** The cells of every field in a buffer, dense and in C order. */
  async read(buffer: GPUBuffer): Promise<Float32Array> {
    const padded = await this.gpu.read(buffer);
    const dense = new Float32Array((padded.length / this.size) * this.grid.cellCount);
    const [nx] = this.grid.cells;
    for (let row = 0; row * nx < dense.length; row++) {
      const start = this.rowStart(row);
      dense.set(padded.subarray(start, start + nx), row * nx);
    }
    return dense;
  }

  /** The inverse of `read`. It leaves the ghosts at zero. */
  write(buffer: GPUBuffer, dense: Float32Array): void {
    const padded = new Float32Array(buffer.size / 4);
    const [nx] = this.grid.cells;
    for (let row = 0; row * nx < dense.length; row++) {
      padded.set(dense.subarray(row * nx, (row + 1) * nx), this.rowStart(row));
    }
    this.gpu.write(buffer, padded);
  }

  /** Cells along each axis, with so many layers of ghosts on both sides. */
  extent(ghostLayers: number): Vec3 {
    const { cells, dimensions } = this.grid;
    return vec3((axis) => cells[axis] + (axis < dimensions ? 2 * ghostLayers : 0));
  }

  private rowStart(row: number): number {
    const [, ny, nz] = this.grid.cells;
    const [j, k, field] = [row % ny, Math.floor(row / ny) % nz, Math.floor(row / (ny * nz))];
    return field * this.size + this.origin + j * this.strides[1] + k * this.strides[2];
  }
}
