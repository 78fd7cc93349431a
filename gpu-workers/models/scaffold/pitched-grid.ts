import { ROW_MULTIPLE } from '../../../domain/models/scaffold/definition.ts';
import type { Grid } from '../../../domain/spec/grid.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';

const UNPAD = wgsl(import.meta.url, 'unpad.wgsl');

/** Fields on the device, in C order with each row padded, so that kernels can load vectors. */
export class PitchedGrid {
  /** Values in a padded row. */
  readonly pitch: number;
  /** An invocation marches through one run of rows. Along y, that reads memory in order. */
  readonly runs: number;
  readonly constants: Record<string, number>;
  private readonly rows: number;
  private readonly unpadders = new Map<GPUBuffer, Dispatch>();
  private output?: GPUBuffer;

  constructor(
    readonly gpu: Gpu,
    readonly grid: Grid,
  ) {
    const [NX, NY, NZ] = grid.cells;
    const RUN = gpu.shape.rowsPerInvocation;
    this.pitch = Math.ceil(NX / ROW_MULTIPLE) * ROW_MULTIPLE;
    this.rows = NY * NZ;
    this.runs = Math.ceil(NY / RUN);
    this.constants = { NX, NY, NZ, PITCH: this.pitch, RUN, RUNS: this.runs };
  }

  buffer(label: string): GPUBuffer {
    return this.gpu.buffer(this.pitch * this.rows, label);
  }

  write(buffer: GPUBuffer, values: Float32Array): void {
    this.gpu.write(buffer, this.repitched(values, this.grid.cells[0], this.pitch));
  }

  async read(buffer: GPUBuffer): Promise<Float32Array> {
    return this.repitched(await this.gpu.read(buffer), this.pitch, this.grid.cells[0]);
  }

  /** A field without its padding, on the device. It is valid until the next call. */
  dense(field: GPUBuffer | Float32Array): GPUBuffer {
    const { gpu, grid, constants } = this;
    if (!(field instanceof Float32Array) && this.pitch === grid.cells[0]) return field;
    const dense = (this.output ??= gpu.buffer(grid.cellCount, 'output'));
    if (field instanceof Float32Array) {
      gpu.write(dense, field);
      return dense;
    }
    if (!this.unpadders.has(field)) {
      const kernel = gpu.kernel({ source: [UNPAD], constants });
      this.unpadders.set(field, kernel.bind({ padded: field, dense }, grid.cellCount));
    }
    this.unpadders.get(field)!();
    return dense;
  }

  private repitched(values: Float32Array, from: number, to: number): Float32Array {
    if (from === to) return values;
    const result = new Float32Array(to * this.rows);
    for (let row = 0; row < this.rows; row++) {
      result.set(values.subarray(row * from, row * from + this.grid.cells[0]), row * to);
    }
    return result;
  }
}
