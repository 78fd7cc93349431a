import { InputError } from '../../domain/errors.ts';
import type { AdapterInfo } from './backends.ts';
import { BufferUsage, MapMode } from './flags.ts';
import { Kernel, type KernelOptions } from './kernel.ts';
import { TextureCopies, type TextureCopy } from './texture-copies.ts';
import { Uniforms, type UniformLayout } from './uniforms.ts';

export type HostArray = Float32Array | Uint32Array | Int32Array;

/** How finely kernels divide their work. It depends on the adapter alone, never on timing. */
interface LaunchShape {
  workgroupSize: number;
  /** Rows that one invocation of a stencil kernel marches through. */
  rowsPerInvocation: number;
  /** Values that one invocation of a reduction stage folds. */
  valuesPerInvocation: number;
  /** Whether kernels with `textureReads` do read through textures. */
  textureReads: boolean;
}

const SOFTWARE_SHAPE = { workgroupSize: 32, rowsPerInvocation: 16, valuesPerInvocation: 256 };
const HARDWARE_SHAPE = { workgroupSize: 128, rowsPerInvocation: 2, valuesPerInvocation: 32 };
const MAX_DISPATCHES_PER_SUBMIT = 1024;
const MAX_KEPT_STAGING_BYTES = 16 * 2 ** 20;
const ERROR_FILTERS = ['validation', 'out-of-memory', 'internal'] as const;

export class DeviceLost extends Error {
  override name = 'DeviceLost';
}

/**
 * A device as one ordered stream of commands. Dispatches gather in one submit until the host
 * writes, reads or waits. Any WebGPU error is thrown by the next `read` or `finish`.
 */
export class Gpu {
  readonly shape: LaunchShape;
  /** Dispatches so far, for benchmarks and cost tests. */
  dispatchCount = 0;
  readonly textureCopies: TextureCopies;

  private encoder?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private bufferBytes = 0;
  private pendingDispatches = 0;
  private failure?: Error;
  private readonly idleStaging: GPUBuffer[] = [];
  private readonly versions = new WeakMap<GPUBuffer, number>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();

  constructor(
    readonly device: GPUDevice,
    readonly adapter: AdapterInfo,
  ) {
    this.shape = {
      ...(adapter.software ? SOFTWARE_SHAPE : HARDWARE_SHAPE),
      textureReads: adapter.backend === 'llvmpipe',
    };
    this.textureCopies = new TextureCopies(device);
    this.openErrorScopes();
    void device.lost.then(({ message }) => {
      this.failure = new DeviceLost(`the GPU device was lost: ${message}`);
    });
  }

  /** Bytes of live storage buffers and their texture copies. */
  get allocatedBytes(): number {
    return this.bufferBytes + this.textureCopies.bytes;
  }

  /** A storage buffer of so many zeroed 32-bit values, or holding a copy of an array. */
  buffer(contents: number | HostArray, label = ''): GPUBuffer {
    const size = Math.max(1, typeof contents === 'number' ? contents : contents.length) * 4;
    if (size > this.adapter.maxBufferBytes) throw tooLarge(size, this.adapter);
    const usage =
      BufferUsage.STORAGE | BufferUsage.COPY_SRC | BufferUsage.COPY_DST | BufferUsage.INDIRECT;
    const buffer = this.device.createBuffer({ label, size, usage });
    this.bufferBytes += size;
    if (typeof contents !== 'number') this.write(buffer, contents);
    return buffer;
  }

  release(buffer: GPUBuffer): void {
    this.flush();
    this.textureCopies.release(buffer);
    this.bufferBytes -= buffer.size;
    buffer.destroy();
  }

  uniforms<const Layout extends UniformLayout>(struct: string, layout: Layout): Uniforms<Layout> {
    return new Uniforms(this, struct, layout);
  }

  kernel(options: KernelOptions): Kernel {
    return new Kernel(this, options);
  }

  write(buffer: GPUBuffer, data: ArrayBufferView, firstValue = 0): void {
    this.flush();
    this.markWritten(buffer);
    const bytes = data.buffer as ArrayBuffer;
    this.device.queue.writeBuffer(buffer, firstValue * 4, bytes, data.byteOffset, data.byteLength);
  }

  copy(from: GPUBuffer, to: GPUBuffer, values = from.size / 4): void {
    this.outsidePass().copyBufferToBuffer(from, 0, to, 0, values * 4);
    this.markWritten(to);
  }

  clear(buffer: GPUBuffer): void {
    this.outsidePass().clearBuffer(buffer);
    this.markWritten(buffer);
  }

  /** Changes with every recorded command that may write to `buffer`. */
  versionOf(buffer: GPUBuffer): number {
    return this.versions.get(buffer) ?? 0;
  }

  read(buffer: GPUBuffer, values = buffer.size / 4): Promise<Float32Array<ArrayBuffer>> {
    return this.peek(buffer, values, (mapped) => mapped.slice());
  }

  /** As `read`, without the copy: the array is valid only during `use`. */
  async peek<Result>(buffer: GPUBuffer, values: number, use: (mapped: Float32Array) => Result) {
    const staging = this.takeStaging(values * 4);
    this.copy(buffer, staging, values);
    this.flush();
    await this.checked(staging.mapAsync(MapMode.READ, 0, values * 4));
    try {
      return use(new Float32Array(staging.getMappedRange(0, values * 4)));
    } finally {
      staging.unmap();
      if (staging.size > MAX_KEPT_STAGING_BYTES) staging.destroy();
      else this.idleStaging.push(staging);
    }
  }

  /** Waits for all recorded work. */
  async finish(): Promise<void> {
    this.flush();
    await this.checked(this.device.queue.onSubmittedWorkDone());
  }

  /** Submits the recorded work without waiting for it. */
  flush(): void {
    if (!this.encoder) return;
    this.device.queue.submit([this.outsidePass().finish()]);
    this.encoder = undefined;
    this.pendingDispatches = 0;
  }

  dispose(): void {
    this.encoder = this.pass = undefined;
    this.device.destroy();
  }

  /** For `Kernel`: the open pass, in which the caller records one dispatch. */
  passForDispatch(reads: TextureCopy[], writes: GPUBuffer[]): GPUComputePassEncoder {
    if (this.pendingDispatches >= MAX_DISPATCHES_PER_SUBMIT) this.flush();
    for (const copy of reads) {
      const version = this.versionOf(copy.buffer);
      if (copy.version !== version) copy.refresh(this.outsidePass(), version);
    }
    for (const buffer of writes) this.markWritten(buffer);
    this.pendingDispatches++;
    this.dispatchCount++;
    this.encoder ??= this.device.createCommandEncoder();
    return (this.pass ??= this.encoder.beginComputePass());
  }

  /** For `Kernel`: equal sources compile once. */
  cachedPipeline(key: string, compile: () => GPUComputePipeline): GPUComputePipeline {
    if (!this.pipelines.has(key)) this.pipelines.set(key, compile());
    return this.pipelines.get(key)!;
  }

  private markWritten(buffer: GPUBuffer): void {
    this.versions.set(buffer, this.versionOf(buffer) + 1);
  }

  // A fresh buffer costs more in page faults than the copy into it.
  private takeStaging(bytes: number): GPUBuffer {
    const size =
      bytes > MAX_KEPT_STAGING_BYTES ? bytes : 2 ** Math.ceil(Math.log2(Math.max(bytes, 256)));
    const index = this.idleStaging.findIndex((it) => it.size === size);
    if (index >= 0) return this.idleStaging.splice(index, 1)[0];
    return this.device.createBuffer({ size, usage: BufferUsage.MAP_READ | BufferUsage.COPY_DST });
  }

  private outsidePass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.encoder ??= this.device.createCommandEncoder());
  }

  private openErrorScopes(): void {
    for (const filter of ERROR_FILTERS) this.device.pushErrorScope(filter);
  }

  // An invalid pipeline throws nothing by itself, and its dispatches just do no work.
  private async checked(work: Promise<unknown>): Promise<void> {
    const scopes = ERROR_FILTERS.map(() => this.device.popErrorScope());
    this.openErrorScopes();
    const [outcome, ...errors] = await Promise.allSettled([work, ...scopes]);
    for (const error of errors) {
      if (error.status === 'fulfilled' && error.value) {
        this.failure ??= new Error(`WebGPU error: ${error.value.message}`);
      }
    }
    if (this.failure) throw this.failure;
    if (outcome.status === 'rejected') throw outcome.reason;
  }
}

export function tooLarge(bytes: number, adapter: AdapterInfo): InputError {
  const mebibytes = (count: number) => `${Math.ceil(count / 2 ** 20)} MiB`;
  const message =
    `the grid is too large for ${adapter.name}: it needs a buffer of ${mebibytes(bytes)}, ` +
    `and at most ${mebibytes(adapter.maxBufferBytes)} is allowed`;
  return new InputError([{ path: 'grid.cells', message }]);
}
