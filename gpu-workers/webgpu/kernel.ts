import { readFileSync } from 'node:fs';
import { BufferUsage, ShaderStage } from './flags.ts';
import type { Gpu } from './gpu.ts';
import { TEXEL_FORMAT, type TextureCopy } from './texture-copies.ts';
import { withTextureReads } from './texture-reads.ts';

/*
 * A kernel is plain WGSL with two conveniences. Bindings are declared without @group or @binding,
 * and bound by name. The entry is an ordinary function of `(index: u32)` or `(id: vec3u)`, called
 * once for each point of the launch's extent.
 */
export interface KernelOptions {
  /** WGSL texts and uniform blocks' structs, joined in order. */
  source: (string | { declaration: string })[];
  /** Defaults to `main`. */
  entry?: string;
  /** Become WGSL constants. Whole numbers are abstract integers, others abstract floats. */
  constants?: Record<string, number | boolean>;
  /** A `u32` entry uses x alone. For a `vec3u`, the default is eight along x and the rest along y. */
  workgroupSize?: [number, number, number];
  /** For a kernel that loads its inputs several times over: see `texture-reads.ts`. */
  textureReads?: boolean;
}

export type Bindings = Record<string, GPUBuffer | { buffer: GPUBuffer }>;
export type Extent = number | readonly number[];

/** Records one dispatch. */
export interface Dispatch {
  (): void;
  /** Workgroups along each axis: what an indirect buffer holds for the whole extent. */
  workgroups: number[];
  /** Takes the three workgroup counts from a buffer, so that the device can skip work. */
  indirect(counts: GPUBuffer, firstValue?: number): void;
}

const MAX_WORKGROUPS = 65535;
const DECLARATION = /^var(?:<(uniform|storage, \w+)> (\w+)| (\w+): texture_storage_2d)/gm;
const BUFFER_TYPES: Record<string, GPUBufferBindingType> = {
  uniform: 'uniform',
  'storage, read': 'read-only-storage',
  'storage, read_write': 'storage',
};

/** Reads a WGSL file: `wgsl(import.meta.url, 'step.wgsl')`. */
export function wgsl(moduleUrl: string, fileName: string): string {
  return readFileSync(new URL(fileName, moduleUrl), 'utf8');
}

export class Kernel {
  private readonly entry: string;
  private readonly code: string;
  private readonly workgroupSize: number[];
  private readonly isLinear: boolean;
  private readonly slots = new Map<string, GPUBindGroupLayoutEntry>();

  constructor(
    private readonly gpu: Gpu,
    { source, entry = 'main', constants = {}, workgroupSize, textureReads }: KernelOptions,
  ) {
    const text = source.map((it) => (typeof it === 'string' ? it : it.declaration)).join('\n');
    const argument = new RegExp(`fn ${entry}\\(\\w+: (u32|vec3u)\\)`).exec(text)?.[1];
    if (!argument) throw new Error(`the kernel has no function ${entry} of a u32 or a vec3u`);
    const { workgroupSize: size } = gpu.shape;
    this.entry = entry;
    this.isLinear = argument === 'u32';
    this.workgroupSize = workgroupSize ?? (this.isLinear ? [size, 1, 1] : [8, size / 8, 1]);
    const declared = Object.entries(constants).map(([name, value]) => `const ${name} = ${value};`);
    const body = textureReads && gpu.shape.textureReads ? withTextureReads(text) : text;
    this.code = this.numberBindings([...declared, body, this.launcher()].join('\n'));
  }

  /** Bindings that the entry does not use may be left out. At most eight may be storage. */
  bind(bindings: Bindings, extent: Extent): Dispatch {
    const { pipeline, isNew } = this.pipeline([...Object.keys(bindings).sort(), 'launchExtent']);
    // Software adapters compile at the first dispatch; an empty one keeps that out of the first step.
    if (isNew) this.launch(pipeline, bindings, [0, 1, 1])();
    return this.launch(pipeline, bindings, typeof extent === 'number' ? [extent] : extent);
  }

  private launch(
    pipeline: GPUComputePipeline,
    bindings: Bindings,
    [x, y = 1, z = 1]: readonly number[],
  ) {
    const { gpu } = this;
    const all: Bindings = { ...bindings, launchExtent: this.extentBuffer([x, y, z]) };
    const { entries, reads, writes } = this.resources(all);
    const layout = pipeline.getBindGroupLayout(0);
    const group = gpu.device.createBindGroup({ label: this.entry, layout, entries });
    const workgroups = [x, y, z].map((count, axis) =>
      Math.max(1, Math.ceil(count / this.workgroupSize[axis])),
    );
    if (this.isLinear && workgroups[0] > MAX_WORKGROUPS) {
      workgroups.splice(0, 2, MAX_WORKGROUPS, Math.ceil(workgroups[0] / MAX_WORKGROUPS));
    }
    const prepare = () => {
      const pass = gpu.passForDispatch(reads, writes);
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      return pass;
    };
    const dispatch = () =>
      prepare().dispatchWorkgroups(workgroups[0], workgroups[1], workgroups[2]);
    const indirect = (counts: GPUBuffer, firstValue = 0) =>
      prepare().dispatchWorkgroupsIndirect(counts, firstValue * 4);
    return Object.assign(dispatch, { workgroups, indirect });
  }

  private resources(bindings: Bindings) {
    const reads: TextureCopy[] = [];
    const writes: GPUBuffer[] = [];
    const entries = Object.entries(bindings).map(([name, bound]): GPUBindGroupEntry => {
      const buffer = 'buffer' in bound ? bound.buffer : bound;
      const { binding, ...slot } = this.slot(name);
      if (slot.buffer?.type === 'storage') writes.push(buffer);
      if (!slot.storageTexture) return { binding, resource: { buffer } };
      const copy = this.gpu.textureCopies.of(buffer);
      reads.push(copy);
      return { binding, resource: copy.texture.createView() };
    });
    return { entries, reads, writes };
  }

  private launcher(): string {
    const call = this.isLinear
      ? `let index = id.x + id.y * ${MAX_WORKGROUPS * this.workgroupSize[0]}u;
  if (index < launchExtent.x) { ${this.entry}(index); }`
      : `if (all(id < launchExtent.xyz)) { ${this.entry}(id); }`;
    return `var<uniform> launchExtent: vec4u;
@compute @workgroup_size(${this.workgroupSize.join(', ')})
fn launch(@builtin(global_invocation_id) id: vec3u) {
  ${call}
}`;
  }

  private numberBindings(code: string): string {
    return code.replace(DECLARATION, (declaration, space, bufferName, textureName) => {
      const binding = this.slots.size;
      this.slots.set(bufferName ?? textureName, {
        binding,
        visibility: ShaderStage.COMPUTE,
        ...(textureName
          ? { storageTexture: { access: 'read-only', format: TEXEL_FORMAT } }
          : { buffer: { type: BUFFER_TYPES[space] } }),
      });
      return `@group(0) @binding(${binding}) ${declaration}`;
    });
  }

  private slot(name: string) {
    const slot = this.slots.get(name);
    if (!slot) throw new Error(`the kernel ${this.entry} declares no binding "${name}"`);
    return slot;
  }

  private extentBuffer(extent: number[]): GPUBuffer {
    const { device } = this.gpu;
    const buffer = device.createBuffer({
      size: 16,
      usage: BufferUsage.UNIFORM | BufferUsage.COPY_DST,
    });
    device.queue.writeBuffer(buffer, 0, new Uint32Array([...extent, 0]));
    return buffer;
  }

  private pipeline(names: string[]) {
    const { device } = this.gpu;
    let isNew = false;
    const pipeline = this.gpu.cachedPipeline(`${names}\n${this.code}`, () => {
      isNew = true;
      const entries = names.map((name) => this.slot(name));
      const bindGroupLayouts = [device.createBindGroupLayout({ entries })];
      return device.createComputePipeline({
        label: this.entry,
        layout: device.createPipelineLayout({ bindGroupLayouts }),
        compute: { module: device.createShaderModule({ label: this.entry, code: this.code }) },
      });
    });
    return { pipeline, isNew };
  }
}
