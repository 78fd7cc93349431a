import { TextureUsage } from './flags.ts';

export const ROW_TEXELS = 4096;
const TEXEL_BYTES = { r32float: 4, rgba32float: 16 };
export type TexelFormat = keyof typeof TEXEL_BYTES;

/** A buffer's values as a texture, in rows of `ROW_TEXELS`. */
export class TextureCopy {
  readonly texture: GPUTexture;
  /** The buffer may have been written since the last `refresh`. */
  isStale = true;
  private readonly texels: number;

  constructor(
    device: GPUDevice,
    private readonly buffer: GPUBuffer,
    readonly format: TexelFormat,
  ) {
    this.texels = Math.floor(buffer.size / TEXEL_BYTES[format]);
    this.texture = device.createTexture({
      format,
      size: [Math.min(this.texels, ROW_TEXELS), Math.ceil(this.texels / ROW_TEXELS)],
      usage: TextureUsage.STORAGE_BINDING | TextureUsage.COPY_DST,
    });
  }

  refresh(encoder: GPUCommandEncoder): void {
    const { buffer, texture, texels } = this;
    const bytesPerRow = ROW_TEXELS * TEXEL_BYTES[this.format];
    const copy = (row: number, size: number[]) =>
      encoder.copyBufferToTexture(
        { buffer, offset: row * bytesPerRow, bytesPerRow },
        { texture, origin: [0, row] },
        size,
      );
    const [wholeRows, rest] = [Math.floor(texels / ROW_TEXELS), texels % ROW_TEXELS];
    if (wholeRows > 0) copy(0, [ROW_TEXELS, wholeRows]);
    if (rest > 0) copy(wholeRows, [rest, 1]);
    this.isStale = false;
  }
}

/** The texture copies of one device's buffers. See `texture-reads.ts` for their purpose. */
export class TextureCopies {
  bytes = 0;
  private readonly copies = new Map<GPUBuffer, TextureCopy[]>();

  constructor(private readonly device: GPUDevice) {}

  of(buffer: GPUBuffer, format: TexelFormat): TextureCopy {
    const copies = this.copies.get(buffer) ?? [];
    const existing = copies.find((it) => it.format === format);
    if (existing) return existing;
    const copy = new TextureCopy(this.device, buffer, format);
    this.copies.set(buffer, [...copies, copy]);
    this.bytes += buffer.size;
    return copy;
  }

  markWritten(buffer: GPUBuffer): void {
    for (const copy of this.copies.get(buffer) ?? []) copy.isStale = true;
  }

  release(buffer: GPUBuffer): void {
    for (const { texture } of this.copies.get(buffer) ?? []) {
      texture.destroy();
      this.bytes -= buffer.size;
    }
    this.copies.delete(buffer);
  }
}
