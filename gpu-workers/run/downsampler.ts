import {
  frameKey,
  nonFiniteCode,
  patchSize,
  sampleCount,
  type Patch,
  type PatchRequest,
} from '../../domain/frames/frame.ts';
import { vec3, type Grid } from '../../domain/spec/grid.ts';
import type { Gpu } from '../webgpu/gpu.ts';
import { wgsl, type Dispatch } from '../webgpu/kernel.ts';

const SOURCE = wgsl(import.meta.url, 'downsample.wgsl');
const MAX_CACHED_LAUNCHES = 64;
const MAX_KEPT_PATCHES = 16;
const MAX_KEPT_SAMPLES = 256 ** 2;

/** Cuts quantised patches out of fields on the device. */
export class Downsampler {
  private readonly region;
  private samples: GPUBuffer;
  private launches = new WeakMap<GPUBuffer, Map<string, Dispatch>>();
  /** Small patches stay until their field is written, which a steady velocity never is. */
  private readonly kept = new Map<string, { field: GPUBuffer; version: number; patch: Patch }>();

  constructor(private readonly gpu: Gpu) {
    const vector = 'vec3u';
    const layout = {
      cells: vector,
      low: vector,
      high: vector,
      size: vector,
      stride: 'u32',
    } as const;
    this.region = gpu.uniforms('Region', layout);
    this.samples = gpu.buffer(1);
  }

  async patch(field: GPUBuffer, grid: Grid, wanted: PatchRequest): Promise<Patch> {
    const request = clipTo(grid, wanted);
    const [key, version] = [frameKey([request]), this.gpu.versionOf(field)];
    const kept = this.kept.get(key);
    if (kept?.field === field && kept.version === version) return kept.patch;
    const patch = await this.cut(field, grid, request);
    if (this.kept.size >= MAX_KEPT_PATCHES) this.kept.clear();
    if (patch.codes.length <= MAX_KEPT_SAMPLES) this.kept.set(key, { field, version, patch });
    return patch;
  }

  private cut(field: GPUBuffer, grid: Grid, request: PatchRequest): Promise<Patch> {
    const count = sampleCount(request);
    const patchOf = (source: GPUBuffer) =>
      this.gpu.peek(source, count, (it) => quantise(request, it));
    if (count === grid.cellCount) return patchOf(field);
    const size = patchSize(request);
    const { from: low, to: high, stride } = request;
    this.reserve(count);
    this.region.set({ cells: grid.cells, low, high, size, stride });
    // A slice of a volume is not worth a texture copy of the whole field.
    const textureReads = count * stride ** grid.dimensions >= grid.cellCount / 4;
    this.launch(field, size, { ROW_TAPS: stride <= 2 ? 2 : 4 }, textureReads)();
    return patchOf(this.samples);
  }

  private reserve(count: number): void {
    if (this.samples.size >= count * 4) return;
    this.gpu.release(this.samples);
    this.samples = this.gpu.buffer(count);
    this.launches = new WeakMap();
  }

  private launch(
    field: GPUBuffer,
    size: number[],
    constants: { ROW_TAPS: number },
    textureReads: boolean,
  ): Dispatch {
    const launches = this.launches.get(field) ?? new Map<string, Dispatch>();
    if (launches.size >= MAX_CACHED_LAUNCHES) launches.clear();
    const key = [size, constants.ROW_TAPS, textureReads].join();
    const { gpu, region, samples } = this;
    const launch =
      launches.get(key) ??
      gpu
        .kernel({ source: [region, SOURCE], constants, textureReads })
        .bind({ region, field, samples }, size);
    this.launches.set(field, launches.set(key, launch));
    return launch;
  }
}

function clipTo({ cells }: Grid, request: PatchRequest): PatchRequest {
  const from = vec3((axis) => Math.min(request.from[axis], cells[axis] - 1));
  const to = vec3((axis) => Math.max(from[axis] + 1, Math.min(request.to[axis], cells[axis])));
  return { ...request, from, to };
}

function quantise(request: PatchRequest, values: Float32Array): Patch {
  const [min, max] = finiteRange(values);
  const nonFinite = nonFiniteCode(request.bits);
  const scale = max > min ? (nonFinite - 1) / (max - min) : 0;
  const codes = new (request.bits === 8 ? Uint8Array : Uint16Array)(values.length);
  for (let i = 0; i < values.length; i++) {
    const code = (values[i] - min) * scale + 0.5;
    codes[i] = code >= 0 && code < nonFinite ? code : nonFinite;
  }
  return { ...request, min, max, codes };
}

function finiteRange(values: Float32Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return min <= max ? [min, max] : [0, 0];
}
