import { BufferUsage } from './flags.ts';
import type { Gpu } from './gpu.ts';

type Scalar = 'f32' | 'u32' | 'i32';
type Vector = `vec${2 | 3 | 4}${'f' | 'u' | 'i'}`;

export type UniformLayout = Record<string, Scalar | Vector>;
export type UniformValues<Layout extends UniformLayout> = {
  [Name in keyof Layout]: Layout[Name] extends Scalar ? number : readonly number[];
};

const ARRAYS = { f: Float32Array, u: Uint32Array, i: Int32Array };

/**
 * A uniform block. One layout gives its WGSL struct, its byte offsets and its TypeScript type.
 * (The layout libraries need Float16Array, which Node 20 lacks.)
 */
export class Uniforms<Layout extends UniformLayout = UniformLayout> {
  readonly declaration: string;
  readonly buffer: GPUBuffer;
  private readonly bytes: ArrayBuffer;
  private readonly members: Record<string, Float32Array | Uint32Array | Int32Array> = {};

  constructor(
    private readonly gpu: Gpu,
    struct: string,
    layout: Layout,
  ) {
    const entries = Object.entries(layout);
    this.declaration = `struct ${struct} { ${entries.map((it) => it.join(': ')).join(', ')} }`;
    this.bytes = new ArrayBuffer(entries.length * 16);
    let offset = 0;
    for (const [name, type] of entries) {
      const isVector = type.startsWith('vec');
      const length = isVector ? Number(type[3]) : 1;
      const alignment = (length === 3 ? 4 : length) * 4;
      const View = ARRAYS[type[isVector ? 4 : 0] as keyof typeof ARRAYS];
      offset = Math.ceil(offset / alignment) * alignment;
      this.members[name] = new View(this.bytes, offset, length);
      offset += length * 4;
    }
    const usage = BufferUsage.UNIFORM | BufferUsage.COPY_DST;
    this.buffer = gpu.device.createBuffer({ label: struct, size: this.bytes.byteLength, usage });
  }

  /** Takes effect for later dispatches. It ends the current submit, so keep it out of hot loops. */
  set(values: Partial<UniformValues<Layout>>): this {
    for (const [name, value] of Object.entries(values) as [string, number | number[]][]) {
      this.members[name].set(typeof value === 'number' ? [value] : value);
    }
    this.gpu.write(this.buffer, new Uint8Array(this.bytes));
    return this;
  }
}
