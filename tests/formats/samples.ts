import { concatenate, utf8 } from '../../domain/formats/bytes.ts';

/** A box of 1 × 2 × 3, with its faces as quads of one-based corners. */
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((it) => [it & 1, it & 2, 3 * (it >> 2)]);
export const QUADS = [
  [1, 3, 4, 2],
  [5, 6, 8, 7],
  [1, 2, 6, 5],
  [3, 7, 8, 4],
  [1, 5, 7, 3],
  [2, 4, 8, 6],
];
export const TRIANGLES = QUADS.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);

export function objText(faces = QUADS, reference = String, corners = CORNERS) {
  const lines = [
    ...corners.map((it) => `v ${it.join(' ')}`),
    ...faces.map((it) => `f ${it.map((index) => reference(index)).join(' ')}`),
  ];
  return `${lines.join('\n')}\n`;
}

export function stlText(triangles = TRIANGLES, corners = CORNERS) {
  const facets = triangles.map((triangle) => {
    const vertices = triangle.map(
      (index) => `vertex ${corners[index - 1].map((it) => it.toExponential(6)).join(' ')}\n`,
    );
    return `facet normal 0 0 0\nouter loop\n${vertices.join('')}endloop\nendfacet\n`;
  });
  return `solid box\n${facets.join('')}endsolid box\n`;
}

export const BOX = {
  positions: Float32Array.from(CORNERS.flat()),
  indices: Uint32Array.from(TRIANGLES.flat(), (index) => index - 1),
};

export function npyFile(descriptor, shape, data, { fortran = false, version = 1 } = {}) {
  const header = utf8(
    `{'descr': ${descriptor}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape},), }\n`,
  );
  const length = version === 1 ? Uint16Array.of(header.length) : Uint32Array.of(header.length);
  const preamble = Uint8Array.of(0x93, ...utf8('NUMPY'), version, 0);
  return concatenate([
    preamble,
    new Uint8Array(length.buffer),
    header,
    new Uint8Array(data.buffer),
  ]);
}

export const utf16 = (text, { bigEndian = false, mark = true } = {}) => {
  const bytes = Buffer.from(`${mark ? '\ufeff' : ''}${text}`, 'utf16le');
  return bigEndian ? bytes.swap16() : bytes;
};
