import { z } from 'zod';
import { vec3, type Grid, type Vec3 } from '../spec/grid.ts';

const MAX_PATCHES = 8;
/** Enough for a 160³ volume or a 2048² slice. */
const MAX_FRAME_SAMPLES = 2 ** 22;

const indices = z.tuple([z.int().min(0), z.int().min(0), z.int().min(0)]);

const patchRequestSchema = z.strictObject({
  field: z.string().max(64),
  /** The box of cells, `to` exclusive. A slice is one cell thick. */
  from: indices,
  to: indices,
  /** Each sample is the mean of up to this many cells along each axis. */
  stride: z.int().min(1).max(8192),
  bits: z.literal([8, 16]),
});

export type PatchRequest = z.infer<typeof patchRequestSchema>;

export const frameRequestSchema = z
  .array(patchRequestSchema)
  .min(1)
  .max(MAX_PATCHES)
  .refine(
    (patches) => patches.reduce((sum, it) => sum + sampleCount(it), 0) <= MAX_FRAME_SAMPLES,
    `a frame may hold at most ${MAX_FRAME_SAMPLES} samples`,
  );

/** What one view needs. Viewers with equal requests share one frame. */
export type FrameRequest = PatchRequest[];

/** Samples in C order [z, y, x], quantised between `min` and `max`. */
export interface Patch extends PatchRequest {
  min: number;
  max: number;
  /** The highest code marks a non-finite value. */
  codes: Uint8Array | Uint16Array;
}

export interface Frame {
  step: number;
  time: number;
  /** The sequence number of the last edit that the frame shows. */
  seq: number;
  patches: Patch[];
}

export function patchSize({ from, to, stride }: PatchRequest): Vec3 {
  return vec3((axis) => Math.max(0, Math.ceil((to[axis] - from[axis]) / stride)));
}

export function sampleCount(patch: PatchRequest): number {
  return patchSize(patch).reduce((product, count) => product * count);
}

export function frameKey(request: FrameRequest): string {
  return request.map((it) => [it.field, it.from, it.to, it.stride, it.bits].join(':')).join('|');
}

export function nonFiniteCode(bits: 8 | 16): number {
  return 2 ** bits - 1;
}

export function patchValues({ codes, min, max, bits }: Patch): Float32Array {
  const nonFinite = nonFiniteCode(bits);
  const scale = (max - min) / (nonFinite - 1);
  const values = new Float32Array(codes.length);
  for (let i = 0; i < codes.length; i++) {
    values[i] = codes[i] === nonFinite ? NaN : min + codes[i] * scale;
  }
  return values;
}

/** Whole fields at a modest resolution: what is stored for scrubbing and thumbnails. */
export function overviewRequest(grid: Grid, fields: string[]): FrameRequest {
  const samplesPerField = grid.dimensions === 3 ? 48 ** 3 : 256 ** 2;
  const stride = Math.ceil((grid.cellCount / samplesPerField) ** (1 / grid.dimensions) - 1e-9);
  return fields.slice(0, MAX_PATCHES).map((field) => ({
    field,
    from: [0, 0, 0],
    to: grid.cells,
    stride: Math.max(1, stride),
    bits: 8,
  }));
}
