import { InputError } from '../errors.ts';
import { bytesOf, concatenate, latin1, startsWith, utf8, viewOf, wrongKind } from './bytes.ts';
import { quoted } from './text.ts';

/** An array in C order, whatever order its file had. */
export interface NpyArray {
  shape: number[];
  values: Float32Array | Float64Array;
}

type ElementReader = (view: DataView, offset: number, littleEndian: boolean) => number;

const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 65535;
const READERS = new Map<string, ElementReader>([
  ['b1', (view, at) => Number(view.getUint8(at) !== 0)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u8', (view, at, little) => Number(view.getBigUint64(at, little))],
  ['i8', (view, at, little) => Number(view.getBigInt64(at, little))],
  ['f2', (view, at, little) => halfToNumber(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
]);

export function isNpy(bytes: Uint8Array): boolean {
  return startsWith(bytes, MAGIC);
}

export function readNpy(bytes: Uint8Array): NpyArray {
  const { type, littleEndian, fortranOrder, shape, dataOffset } = readHeader(bytes);
  const read = READERS.get(type)!;
  const size = Number(type[1]);
  const count = shape.reduce((product, length) => product * length, 1);
  const available = bytes.length - dataOffset;
  if (!(count * size <= available)) {
    const needs = `shape (${shape.join(', ')}) needs ${count * size} bytes of data`;
    throw new InputError(`the array is truncated: ${needs}, and the file has ${available}`);
  }
  const view = viewOf(bytes);
  const values = size <= 2 || type === 'f4' ? new Float32Array(count) : new Float64Array(count);
  const nextTarget = fortranOrder ? fortranToC(shape) : undefined;
  for (let index = 0; index < count; index++) {
    values[nextTarget ? nextTarget() : index] = read(view, dataOffset + index * size, littleEndian);
  }
  return { shape, values };
}

/** `shape` is NumPy's: the last axis varies fastest. */
export function writeNpy(
  values: Float32Array | Float64Array,
  shape: readonly number[],
): Uint8Array<ArrayBuffer> {
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const dictionary = `{'descr': '<f${values.BYTES_PER_ELEMENT}', 'fortran_order': False, 'shape': ${tuple}, }`;
  // The data starts at a multiple of 64 bytes.
  const length = Math.ceil((dictionary.length + 11) / 64) * 64 - 10;
  const preamble = Uint8Array.of(0x93, ...utf8('NUMPY'), 1, 0, length & 0xff, length >> 8);
  return concatenate([preamble, utf8(`${dictionary.padEnd(length - 1)}\n`), bytesOf(values)]);
}

function readHeader(bytes: Uint8Array) {
  if (!isNpy(bytes)) throw wrongKind(bytes, 'an NPY array; save it with numpy.save');
  const truncated = () => new InputError('the array is truncated inside its header');
  if (bytes.length < 12) throw truncated();
  const version = bytes[6];
  if (version < 1 || version > 3) throw new InputError(`NPY version ${version} is not supported`);
  const view = viewOf(bytes);
  const [start, length] =
    version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) throw new InputError('the NPY header is damaged: it is too long');
  if (start + length > bytes.length) throw truncated();
  const header = latin1(bytes.subarray(start, start + length));
  const entry = (key: string, value: string) => {
    const match = new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(header);
    if (!match) throw new InputError(`the NPY header is damaged: it has no valid ${key}`);
    return match[1];
  };

  const descriptor = entry('descr', `(\\[|['"][^'"]*)`);
  const type = descriptor.replace(/^['"][<>|=]?/, '').replace('?', 'b1');
  if (!READERS.has(type)) {
    const held = descriptor === '[' ? 'records' : `the type ${quoted(descriptor.slice(1))}`;
    throw new InputError(
      `the array holds ${held}; save it as float32, float64, integers or booleans`,
    );
  }
  const lengths = entry('shape', '\\(([\\d\\s,L]{0,400})\\)').match(/\d+/g) ?? [];
  return {
    type,
    littleEndian: descriptor[1] !== '>',
    fortranOrder: entry('fortran_order', '(True|False)') === 'True',
    shape: lengths.map(Number),
    dataOffset: start + length,
  };
}

/** Yields the C-order index of each element of a Fortran-order array in turn. */
function fortranToC(shape: number[]): () => number {
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const position = shape.map(() => 0);
  let target = 0;
  return () => {
    const current = target;
    for (let axis = 0; axis < shape.length; axis++) {
      target += strides[axis];
      if (++position[axis] < shape[axis]) break;
      target -= strides[axis] * shape[axis];
      position[axis] = 0;
    }
    return current;
  };
}

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}
