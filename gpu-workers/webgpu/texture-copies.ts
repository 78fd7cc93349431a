import { BufferUsage, TextureUsage } from './flags.ts';

export const TEXEL_FORMAT = 'rgba32float';
export const ROW_TEXELS = 4096;
const TEXEL_BYTES = 16;

/** A buffer's values as a texture, four to a texel, in rows of `ROW_TEXELS`. */
export class TextureCopy {
  readonly texture: GPUTexture;
  /** The version of the buffer that the texture holds. */
  version = -1;
  /** Makes a whole texel of the last values, if there are fewer than four. */
  private readonly tail?: GPUBuffer;

  constructor(
    device: GPUDevice,
    readonly buffer: GPUBuffer,
  ) {
    const texels = Math.ceil(buffer.size / TEXEL_BYTES);
    this.texture = device.createTexture({
      format: TEXEL_FORMAT,
      size: [Math.min(texels, ROW_TEXELS), Math.ceil(texels / ROW_TEXELS)],
      usage: TextureUsage.STORAGE_BINDING | TextureUsage.COPY_DST,
    });
    if (buffer.size % TEXEL_BYTES === 0) return;
    const usage = BufferUsage.COPY_SRC | BufferUsage.COPY_DST;
    this.tail = device.createBuffer({ size: TEXEL_BYTES, usage });
  }

  refresh(encoder: GPUCommandEncoder, version: number): void {
    const { buffer, texture, tail } = this;
    const texels = Math.floor(buffer.size / TEXEL_BYTES);
    const [rows, rest] = [Math.floor(texels / ROW_TEXELS), texels % ROW_TEXELS];
    const bytesPerRow = ROW_TEXELS * TEXEL_BYTES;
    if (rows > 0) {
      encoder.copyBufferToTexture({ buffer, bytesPerRow }, { texture }, [ROW_TEXELS, rows]);
    }
    if (rest > 0) {
      const offset = rows * bytesPerRow;
      encoder.copyBufferToTexture({ buffer, offset }, { texture, origin: [0, rows] }, [rest]);
    }
    if (tail) {
      encoder.copyBufferToBuffer(buffer, texels * TEXEL_BYTES, tail, 0, buffer.size % TEXEL_BYTES);
      encoder.copyBufferToTexture({ buffer: tail }, { texture, origin: [rest, rows] }, [1]);
    }
    this.version = version;
  }
}

/** The texture copies of one device's buffers. See `texture-reads.ts` for their purpose. */
export class TextureCopies {
  bytes = 0;
  private readonly copies = new Map<GPUBuffer, TextureCopy>();

  constructor(private readonly device: GPUDevice) {}

  of(buffer: GPUBuffer): TextureCopy {
    if (!this.copies.has(buffer)) {
      this.copies.set(buffer, new TextureCopy(this.device, buffer));
      this.bytes += buffer.size;
    }
    return this.copies.get(buffer)!;
  }

  release(buffer: GPUBuffer): void {
    this.copies.get(buffer)?.texture.destroy();
    if (this.copies.delete(buffer)) this.bytes -= buffer.size;
  }
}
