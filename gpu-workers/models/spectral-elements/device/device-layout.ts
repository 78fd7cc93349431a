import type { Gpu, HostArray } from '../../../webgpu/gpu.ts';
import type { Mesh } from '../space/mesh.ts';

export const padded = (count: number) => 4 * Math.ceil(count / 4);

/** A solver's storage on the device, where planes are float32 and padded to whole vec4f. */
export class DeviceLayout {
  readonly width: number;
  readonly height: number;
  readonly planeSize: number;
  private readonly buffers: GPUBuffer[] = [];

  constructor(
    readonly gpu: Gpu,
    private readonly mesh: Mesh,
  ) {
    this.width = padded(mesh.x.dofs);
    this.height = padded(mesh.y.dofs);
    this.planeSize = this.width * this.height;
  }

  /** A buffer that lasts until `dispose`. */
  buffer(contents: number | HostArray, label: string): GPUBuffer {
    const buffer = this.gpu.buffer(contents, label);
    this.buffers.push(buffer);
    return buffer;
  }

  upload(buffer: GPUBuffer, planes: Float64Array, scale = 1): void {
    const packed = new Float32Array(buffer.size / 4);
    this.eachRow(planes, (row, first) => {
      for (let i = 0; i < row.length; i++) packed[first + i] = scale * row[i];
    });
    this.gpu.write(buffer, packed);
  }

  async download(buffer: GPUBuffer, planes: Float64Array, scale: number): Promise<void> {
    const packed = await this.gpu.read(buffer);
    this.eachRow(planes, (row, first) => {
      for (let i = 0; i < row.length; i++) row[i] = scale * packed[first + i];
    });
  }

  dispose(): void {
    for (const buffer of this.buffers.splice(0)) this.gpu.release(buffer);
  }

  private eachRow(planes: Float64Array, visit: (row: Float64Array, first: number) => void): void {
    const { x, y } = this.mesh;
    for (let row = 0; row * x.dofs < planes.length; row++) {
      const first = Math.floor(row / y.dofs) * this.planeSize + (row % y.dofs) * this.width;
      visit(planes.subarray(row * x.dofs, (row + 1) * x.dofs), first);
    }
  }
}
