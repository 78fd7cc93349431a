import { decode, encode, hasPngSignature, type DecodedPng } from 'fast-png';
import { Unzlib } from 'fflate';
import { InputError, messageOf } from '../errors.ts';
import { concatenate, latin1, viewOf, wrongKind } from './bytes.ts';
import { MAX_PICTURE_PIXELS } from './limits.ts';

/** Brightness from 0 (black) to 1 (white), top row first. */
export interface GreyPicture {
  width: number;
  height: number;
  values: Float32Array;
}

/** Top row first, with three (RGB) or four (RGBA) bytes a pixel. */
export interface ColourPicture {
  width: number;
  height: number;
  pixels: Uint8Array | Uint8ClampedArray;
}

const SIGNATURE_BYTES = 8;
const PIXEL_CHUNKS = ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'];
const CHANNELS_BY_COLOUR_TYPE = [1, 0, 3, 1, 2, 0, 4];
const INFLATE_STEP = 4096;

export const isPng = (bytes: Uint8Array): boolean => hasPngSignature(bytes);

export function writePng({ width, height, pixels }: ColourPicture): Uint8Array<ArrayBuffer> {
  const channels = pixels.length / (width * height);
  return new Uint8Array(encode({ width, height, data: pixels, channels }));
}

/** Reads any PNG as it looks on white paper. */
export function readPng(bytes: Uint8Array): GreyPicture {
  if (!isPng(bytes)) throw wrongKind(bytes, 'a PNG picture');
  try {
    const chunks = pixelChunks(bytes);
    requireStatedSize(chunks);
    const essentials = concatenate([bytes.subarray(0, SIGNATURE_BYTES), ...chunks]);
    return toGrey(decode(essentials, { checkCrc: true }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the picture is damaged: ${messageOf(error)}`);
  }
}

const typeOf = (chunk: Uint8Array) => latin1(chunk.subarray(4, 8));

/** Leaves out profiles and text, which can be compressed to any size. */
function pixelChunks(bytes: Uint8Array): Uint8Array[] {
  const view = viewOf(bytes);
  const chunks = [];
  for (let start = SIGNATURE_BYTES; start + 12 <= bytes.length;) {
    const end = start + 12 + view.getUint32(start);
    if (end > bytes.length) break;
    const chunk = bytes.subarray(start, end);
    if (PIXEL_CHUNKS.includes(typeOf(chunk))) chunks.push(chunk);
    if (typeOf(chunk) === 'IEND') return chunks;
    start = end;
  }
  throw new InputError('the picture is truncated');
}

/** The decoder inflates without a bound, so measure the data first. */
function requireStatedSize([header, ...chunks]: Uint8Array[]): void {
  if (typeOf(header) !== 'IHDR' || chunks.some((it) => typeOf(it) === 'IHDR')) {
    throw new Error('it needs exactly one header');
  }
  const [width, height] = [8, 12].map((offset) => viewOf(header).getUint32(offset));
  const [depth, colourType, , , interlaced] = header.subarray(16);
  if (width * height === 0) throw new Error('it has no pixels');
  if (width * height > MAX_PICTURE_PIXELS) {
    const limit = `the limit is ${MAX_PICTURE_PIXELS} pixels`;
    throw new InputError(`the picture is too large: ${width} × ${height}, and ${limit}`);
  }
  if (interlaced && depth < 8) {
    throw new InputError(`the picture is interlaced at ${depth} bits; save it without interlacing`);
  }
  const rowBytes = Math.ceil(
    (width * Math.min(depth, 16) * (CHANNELS_BY_COLOUR_TYPE[colourType] ?? 0)) / 8,
  );
  const stated = height * (rowBytes + 1);
  let inflated = 0;
  const inflater = new Unzlib((piece) => {
    inflated += piece.length;
    // Interlacing adds a filter byte for each row of each pass.
    if (inflated > stated + height + 8) throw new Error('its data expands past its stated size');
  });
  for (const chunk of chunks.filter((it) => typeOf(it) === 'IDAT')) {
    const data = chunk.subarray(8, -4);
    for (let at = 0; at < data.length; at += INFLATE_STEP) {
      inflater.push(data.subarray(at, at + INFLATE_STEP));
    }
  }
  inflater.push(new Uint8Array(0), true);
  if (inflated < stated) throw new InputError('the picture is truncated');
}

function toGrey(png: DecodedPng): GreyPicture {
  const { width, height } = png;
  const brightness = pixelReader(png);
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values[y * width + x] = brightness(x, y);
  }
  return { width, height, values };
}

function pixelReader(png: DecodedPng): (x: number, y: number) => number {
  const { width, data, depth, channels, palette, transparency } = png;
  const white = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const sample = (x: number, y: number, channel: number) =>
    depth >= 8
      ? data[(y * width + x) * channels + channel]
      : (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & white;

  if (palette && channels === 1) {
    const shades = palette.map(([r, g, b, alpha = 255]) =>
      onWhite(luma(r, g, b) / 255, alpha / 255),
    );
    return (x, y) => shades[sample(x, y, 0)] ?? 0;
  }
  return (x, y) => {
    if (transparency?.every((key, channel) => sample(x, y, channel) === key)) return 1;
    const first = sample(x, y, 0);
    const grey = channels < 3 ? first : luma(first, sample(x, y, 1), sample(x, y, 2));
    return onWhite(grey / white, channels % 2 ? 1 : sample(x, y, channels - 1) / white);
  };
}

const luma = (r: number, g: number, b: number) => (299 * r + 587 * g + 114 * b) / 1000;
const onWhite = (grey: number, alpha: number) => grey * alpha + (1 - alpha);
