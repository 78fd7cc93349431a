import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { concatenate, utf8 } from '../../domain/formats/bytes.ts';
import { MAX_FILE_BYTES, requireWithinLimit } from '../../domain/formats/limits.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { writeStl } from '../../domain/formats/stl.ts';
import { referenceFile } from '../../validation/reference-data.ts';
import { BOX, objText, QUADS, stlText, TRIANGLES, utf16 } from './samples.ts';

const read = (content) =>
  readMeshFile(typeof content === 'string' ? utf8(content) : content, 'box');
const binary = (change = () => {}) => {
  const bytes = writeStl(BOX);
  change(bytes);
  return bytes;
};

test.each([
  ['a text STL', stlText()],
  ['upper-case keywords', stlText().toUpperCase()],
  ['CRLF, tabs and a byte-order mark', `\ufeff ${stlText().replaceAll('\n', '\r\n\t')}`],
  ['UTF-16', utf16(stlText())],
  ['one long line', stlText().replaceAll('\n', ' ')],
  ['Fortran exponents and decimal commas', stlText().replaceAll('e+', 'D+').replaceAll('.', ',')],
  ['a solid named like a keyword', stlText().replaceAll('box', 'vertex model')],
  ['a binary STL', binary()],
  ['a binary STL that begins with "solid"', binary((it) => it.set(utf8('solid box\n')))],
  ['a binary STL with a trailer', concatenate([binary(), utf8('endsolid '.repeat(9))])],
  ['a binary STL with no count', binary((it) => it.fill(0, 80, 84))],
  ['an OBJ of quads', objText()],
  ['negative indices', objText(QUADS, (index) => index - 9)],
  [
    'texture and normal indices',
    `mtllib gone.mtl\nvn 0 0 1\n${objText(QUADS, (it) => `${it}//1`)}`,
  ],
  [
    'comments and continued lines',
    objText().replaceAll('\n', ' # note\n').replace('f 1 ', 'f 1 \\\n'),
  ],
  ['a mesh turned inside out', objText(QUADS.map((quad) => quad.toReversed()))],
])('reads %s', (_, content) => {
  const shape = read(content);
  expect(shape).toMatchObject({ triangleCount: 12, min: [0, 0, 0], max: [1, 2, 3], warnings: [] });
  expect(shape.volume).toBeCloseTo(6, 9);
});

test.each([
  ['an open mesh', objText(QUADS.slice(1)), /not closed: it has 4 open edges/],
  ['a flipped facet', stlText(TRIANGLES.with(5, TRIANGLES[5].toReversed())), /faced the wrong way/],
])('mends %s, with a warning', (_, content, warning) => {
  const { volume, warnings } = read(content);
  expect(volume).toBeCloseTo(6, 9);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['', /is empty/],
  ['hello', /not an STL or OBJ/],
  ['PK\x03\x04', /is a ZIP archive/],
  [binary().subarray(0, 400), /truncated.*promises 12 triangles, and it holds 6/],
  [binary((it) => it.set([6], 80)), /ambiguous/],
  [binary((it) => it.fill(0xff, 96, 100)), /triangle 1 .* not a finite/],
  [stlText().replace('endsolid box', ''), /truncated/],
  [stlText().slice(0, 300), /truncated/],
  [stlText().replace('0.000000e+0', 'nan'), /line 4: "nan" is not a finite number/],
  [`${objText()}f 1 2 99`, /line 15: a face uses vertex 99, but the file has 8/],
  [`${objText()}f 0 1 2`, /"0" names no vertex/],
  [objText([]), /no faces/],
  [objText(QUADS.slice(0, 1)), /encloses no volume/],
])('refuses bad file %# with its cause', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('a size past the limit is refused by itself', () => {
  expect(() => requireWithinLimit('big.stl', MAX_FILE_BYTES + 1)).toThrow(
    /big.stl is too large.*256 MiB/,
  );
});

describe.skipIf(!referenceFile('meshes'))('meshes from other programs', () => {
  test.each([
    ['Cube_ascii_crlf.stl', 12, 8, 0],
    ['HalfDonut_binary_trailing_byte.stl', 288, 2.34315, 0],
    ['angle_block.STL', 704, 1.14552, 0],
    // The sum of its two convex bodies. Six facets are flipped, so a plain signed sum is less.
    ['multibody.stl', 32, 0.007423, 0],
    ['sphereWithHole.stl', 285, 13.575, 9],
    ['box_blender.obj', 12, 8, 0],
    ['r_femur.stl', 908, 0.00034849, 0],
  ])('%s', (name, triangleCount, volume, openEdges) => {
    const shape = read(readFileSync(referenceFile(`meshes/${name}`)));
    expect(shape).toMatchObject({ triangleCount, openEdges });
    expect(shape.volume / volume).toBeCloseTo(1, 3);
  });
});
