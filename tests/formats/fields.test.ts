import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { concatenate, utf8 } from '../../domain/formats/bytes.ts';
import { readFieldFile } from '../../domain/formats/field-file.ts';
import { readNpy, writeNpy } from '../../domain/formats/npy.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { npyFile } from './samples.ts';

const gridOf = (...cells) => resolveGrid({ cells, min: cells.map(() => 0), max: cells });
const read = (bytes, grid = gridOf(3, 2), range = undefined) => [
  ...readFieldFile(bytes, 'field', grid, range),
];
const VALUES = [0, 1, 2, 3, 4, 5];
const swapped = (values) => {
  const size = values.BYTES_PER_ELEMENT;
  return new Uint8Array(values.buffer).map(
    (_, at, bytes) => bytes[at + size - 1 - 2 * (at % size)],
  );
};

describe('NPY', () => {
  test.each([
    ['f4', Float32Array.from(VALUES)],
    ['f8', Float64Array.from(VALUES)],
    ['f2', Uint16Array.of(0, 0x3c00, 0x4000, 0x4200, 0x4400, 0x4500)],
    ['u1', Uint8Array.from(VALUES)],
    ['i2', Int16Array.from(VALUES)],
    ['i4', Int32Array.from(VALUES)],
    ['i8', BigInt64Array.from(VALUES, BigInt)],
  ])('%s reads in either byte order', (type, data) => {
    expect(read(npyFile(`'<${type}'`, [2, 3], data))).toEqual(VALUES);
    expect(read(npyFile(`'>${type}'`, [2, 3], swapped(data), { version: 2 }))).toEqual(VALUES);
  });

  test('booleans, and spare axes of length one', () => {
    expect(read(npyFile("'|b1'", [1, 2, 3], Uint8Array.of(0, 1, 1, 0, 0, 1)))).toEqual([
      0, 1, 1, 0, 0, 1,
    ]);
  });

  test('Fortran order', () => {
    const data = Uint8Array.of(0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11);
    const field = read(npyFile("'|u1'", [2, 2, 3], data, { fortran: true }), gridOf(3, 2, 2));
    expect(field).toEqual([...data.keys()]);
  });

  test('what is written reads back, with its data aligned', () => {
    const values = Float32Array.of(0.1, -2, NaN);
    const bytes = writeNpy(values, [3]);
    expect(readNpy(bytes)).toEqual({ shape: [3], values });
    expect((bytes.length - values.byteLength) % 64).toBe(0);
  });

  test.each([
    [
      writeNpy(new Float32Array(6), [3, 2]),
      /shape \(3, 2\), but the grid needs \(2, 3\).*transpose/,
    ],
    [writeNpy(new Float32Array(6).with(4, NaN), [2, 3]), /value at \[1, 1\] is NaN/],
    [writeNpy(new Float64Array(6).with(0, 1e300), [2, 3]), /finite in float32/],
    [writeNpy(new Float32Array(5), [2, 3]), /truncated: shape \(2, 3\) needs 24 bytes/],
    [writeNpy(new Float32Array(5), [1e9, 1e9]), /truncated/],
    [npyFile("'<c16'", [2, 3], new Float64Array(12)), /holds the type "<c16"/],
    [npyFile("'|O'", [2, 3], new Float64Array(6)), /holds the type "\|O"/],
    [npyFile("[('a', '<f8')]", [2, 3], new Float64Array(6)), /holds records/],
    [utf8('PK\x03\x04'), /ZIP archive \(such as .npz/],
  ])('bad array %# is refused with its cause', (bytes, message) => {
    expect(() => read(bytes)).toThrow(message);
  });
});

describe('PNG', () => {
  // White at the top left, and along the bottom but for its left end.
  const WHITE = [1, 0, 0, 0, 1, 1];
  const picture = (options, pixel, Storage = Uint8Array, encoding = {}) =>
    encode({ width: 3, height: 2, data: Storage.from(WHITE.flatMap(pixel)), ...options }, encoding);
  const grey = picture({ channels: 1 }, (it) => 255 * it);

  test.each([
    ['grey', grey],
    ['16-bit grey', picture({ channels: 1, depth: 16 }, (it) => 65535 * it, Uint16Array)],
    ['colour', picture({ channels: 3 }, (it) => [255 * it, 255 * it, 255 * it])],
    ['interlaced', picture({ channels: 1 }, (it) => 255 * it, Uint8Array, { interlace: 'Adam7' })],
    ['black ink on a clear ground', picture({ channels: 4 }, (it) => [0, 0, 0, 255 - 255 * it])],
    ['grey with alpha', picture({ channels: 2 }, (it) => [0, 255 - 255 * it])],
    [
      'a palette',
      picture(
        {
          channels: 1,
          palette: [
            [255, 255, 255],
            [0, 0, 0],
          ],
        },
        (it) => 1 - it,
      ),
    ],
    [
      'one bit',
      encode({ width: 3, height: 2, channels: 1, depth: 1, data: Uint8Array.of(0x80, 0x60) }),
    ],
  ])('%s reads with y upwards', (_, bytes) => {
    expect(read(bytes, gridOf(3, 2), [-1, 1])).toEqual([-1, 1, 1, 1, -1, -1]);
  });

  test('is averaged onto a coarser grid, and repeated along z', () => {
    expect(read(grey, gridOf(1, 2, 2))).toEqual([2 / 3, 1 / 3, 2 / 3, 1 / 3].map(Math.fround));
  });

  test('a truncated, damaged, huge or overflowing picture is refused', () => {
    const large = encode({ width: 512, height: 512, channels: 1, data: new Uint8Array(512 * 512) });
    expect(() => read(grey.subarray(0, -15))).toThrow(/truncated/);
    expect(() => read(grey.with(45, grey[45] ^ 1))).toThrow(/damaged|truncated/);
    expect(() => read(grey.with(16, 0x7f))).toThrow(/too large/);
    const headerEnd = 33;
    const bomb = concatenate([grey.subarray(0, headerEnd), large.subarray(headerEnd)]);
    expect(() => read(bomb)).toThrow(/expands past/);
  });
});
