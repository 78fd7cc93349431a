import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../domain/errors.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { readMeshFile } from '../../domain/formats/mesh-file.ts';
import { readNpy } from '../../domain/formats/npy.ts';
import { readPng, writePng } from '../../domain/formats/png.ts';
import { writeStl } from '../../domain/formats/stl.ts';
import { readTable } from '../../domain/formats/table.ts';
import { unmatchedHalfEdges } from '../../domain/geometry/mesh-repair.ts';
import { BOX, npyFile, objText, stlText } from './samples.ts';

const TOKENS = [
  '-',
  '0',
  '9999999999',
  '1e39',
  'nan',
  '\n',
  ' ',
  ',',
  ';',
  '"',
  '/',
  '\\',
  '(',
  ')',
  "'",
  '\0',
  'f 1 1 1\n',
  'vertex',
  'endloop',
];

/** The sample with a few spans replaced by noise or by words of the formats, and perhaps cut short. */
function mutations(sample) {
  const insertion = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...TOKENS).map(utf8));
  const splice = fc.tuple(fc.nat(sample.length), fc.option(fc.nat(6), { freq: 2 }), insertion);
  return fc
    .tuple(fc.array(splice, { maxLength: 4 }), fc.option(fc.nat(sample.length), { freq: 2 }))
    .map(([splices, length]) => {
      const bytes = [...sample];
      for (const [at, removed, inserted] of splices)
        bytes.splice(at, removed ?? inserted.length, ...inserted);
      return Uint8Array.from(bytes.slice(0, length ?? Infinity));
    });
}

function soundMesh(bytes) {
  const { mesh, volume } = readMeshFile(bytes, 'mesh');
  return (
    volume > 0 && mesh.positions.every(Number.isFinite) && unmatchedHalfEdges(mesh).length === 0
  );
}

function soundArray(bytes) {
  const { shape, values } = readNpy(bytes);
  return values.length === shape.reduce((product, length) => product * length, 1);
}

function soundTable(bytes) {
  const { columns } = readTable(bytes);
  return (
    columns.length > 1 && columns.every(({ values }) => values.length === columns[0].values.length)
  );
}

const soundPicture = (bytes) => readPng(bytes).values.every((value) => value >= 0 && value <= 1);

test.each([
  ['binary STL', writeStl(BOX), soundMesh],
  ['text STL', utf8(stlText()), soundMesh],
  ['OBJ', utf8(objText()), soundMesh],
  ['NPY', npyFile("'>i2'", [2, 3, 2], new Int16Array(12), { fortran: true }), soundArray],
  [
    'PNG',
    writePng({ width: 4, height: 4, pixels: new Uint8Array(48).map((_, at) => 5 * at) }),
    soundPicture,
  ],
  ['table', utf8('Title\nt;a;b\n0,5;1;2\n1;2,5;3\n2;3;4e-1\n'), soundTable],
])('a damaged %s gives a sound result or an InputError', (_, sample, isSound) => {
  const outcomes = new Set();
  const property = fc.property(mutations(sample), (bytes) => {
    try {
      expect(isSound(bytes)).toBe(true);
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed: 2021, numRuns: 1500 });
  expect(outcomes.size).toBe(2);
});
