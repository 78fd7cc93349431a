import { deflateSync, inflateSync } from 'fflate';
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { concatenate } from '../formats/bytes.ts';
import { frameRequestSchema, patchSize, sampleCount, type Frame, type Patch } from './frame.ts';

/*
 * "PDFR", u16 version, u16 header length (little-endian), a JSON header, then one raw deflate
 * stream. It holds each patch's codes minus those of the row before, which turns smooth fields
 * into runs of near-zero bytes.
 */
const FRAME_VERSION = 1;
const MAGIC = 0x52464450;
const PREFIX_BYTES = 8;

const headerSchema = z.object({
  step: z.int(),
  time: z.number(),
  seq: z.int(),
  request: frameRequestSchema,
  ranges: z.array(z.tuple([z.number(), z.number()])),
});

/** `deflate` lets a worker substitute a native compressor. */
export function encodeFrame(
  { step, time, seq, patches }: Frame,
  deflate: (bytes: Uint8Array) => Uint8Array = (bytes) => deflateSync(bytes, { level: 1 }),
): Uint8Array {
  const request = patches.map(({ min, max, codes, ...patch }) => patch);
  const ranges = patches.map(({ min, max }) => [min, max]);
  const header = new TextEncoder().encode(JSON.stringify({ step, time, seq, request, ranges }));
  const body = deflate(concatenate(patches.map(rowDifferences)));
  const prefix = new DataView(new ArrayBuffer(PREFIX_BYTES));
  prefix.setUint32(0, MAGIC, true);
  prefix.setUint16(4, FRAME_VERSION, true);
  prefix.setUint16(6, header.length, true);
  return concatenate([new Uint8Array(prefix.buffer), header, body]);
}

export function decodeFrame(bytes: Uint8Array): Frame {
  const { step, time, seq, request, ranges, bodyStart } = readFrameHeader(bytes);
  const lengths = request.map((patch) => (sampleCount(patch) * patch.bits) / 8);
  const body = inflateExactly(
    bytes.subarray(bodyStart),
    lengths.reduce((sum, length) => sum + length),
  );
  let offset = 0;
  const patches = request.map((patch, index): Patch => {
    const own = body.slice(offset, (offset += lengths[index]));
    const codes = patch.bits === 8 ? own : new Uint16Array(own.buffer);
    const [width] = patchSize(patch);
    for (let i = width; i < codes.length; i++) codes[i] += codes[i - width];
    return { ...patch, min: ranges[index][0], max: ranges[index][1], codes };
  });
  return { step, time, seq, patches };
}

/** Reads a frame's header without unpacking its samples. */
export function readFrameHeader(bytes: Uint8Array) {
  const prefix = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < PREFIX_BYTES || prefix.getUint32(0, true) !== MAGIC) {
    throw new InputError('this is not a Phasedeck frame');
  }
  const version = prefix.getUint16(4, true);
  if (version > FRAME_VERSION) {
    throw new InputError(
      `the frame has format version ${version}, but this release reads up to ${FRAME_VERSION}; upgrade Phasedeck`,
    );
  }
  const bodyStart = PREFIX_BYTES + prefix.getUint16(6, true);
  const header = orDamaged(() =>
    headerSchema.parse(
      JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, bodyStart))),
    ),
  );
  if (header.ranges.length !== header.request.length) throw damaged();
  return { ...header, bodyStart };
}

function inflateExactly(compressed: Uint8Array, length: number): Uint8Array {
  // One spare byte shows a stream that is too long, without letting it grow.
  const body = orDamaged(() => inflateSync(compressed, { out: new Uint8Array(length + 1) }));
  if (body.length !== length) throw damaged();
  return body;
}

function rowDifferences(patch: Patch): Uint8Array {
  const [width] = patchSize(patch);
  const result = patch.codes.slice();
  if (patch.bits === 8 && width % 4 === 0)
    subtractRowsOfBytes(new Int32Array(result.buffer), width / 4);
  else for (let i = result.length - 1; i >= width; i--) result[i] -= result[i - width];
  return new Uint8Array(result.buffer);
}

/** Four codes at a time. Each byte's top bit is worked out apart, so that none borrows from the next. */
function subtractRowsOfBytes(words: Int32Array, width: number): void {
  const TOP_BITS = 0x80808080 | 0;
  for (let i = words.length - 1; i >= width; i--) {
    const own = words[i];
    const above = words[i - width];
    words[i] = ((own | TOP_BITS) - (above & ~TOP_BITS)) ^ ((own ^ ~above) & TOP_BITS);
  }
}

const damaged = () => new InputError('the frame is damaged or cut short');

function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    throw damaged();
  }
}
