import { Zip, ZipDeflate } from 'fflate';
import type { TriangleMesh } from '../geometry/triangle-mesh.ts';
import { LENGTH_UNITS, unitWithSymbol } from '../length-units.ts';
import { concatenate, utf8 } from './bytes.ts';
import { XML_DECLARATION } from './text.ts';

const MODEL_PATH = '3D/3dmodel.model';
const CONTENT_TYPES = `${XML_DECLARATION}
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>`;
const RELATIONSHIPS = `${XML_DECLARATION}
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/${MODEL_PATH}" Id="model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>`;
const ELEMENTS_PER_PIECE = 20_000;
/** A fixed date makes equal meshes give equal files. */
const ARCHIVE_DATE = new Date(2000, 0, 1);

/** A 3MF package. Dimensionless lengths are taken as millimetres. */
export function write3mf(mesh: TriangleMesh, unit = ''): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  const entries = {
    '[Content_Types].xml': [CONTENT_TYPES],
    '_rels/.rels': [RELATIONSHIPS],
    [MODEL_PATH]: modelPieces(mesh, unit),
  };
  for (const [path, pieces] of Object.entries(entries)) {
    const entry = new ZipDeflate(path, { level: 1 });
    entry.mtime = ARCHIVE_DATE;
    zip.add(entry);
    for (const piece of pieces) entry.push(utf8(piece));
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  return concatenate(parts);
}

/** In pieces, since a large mesh's text would not fit in one string. */
function* modelPieces({ positions, indices }: TriangleMesh, unit: string): Generator<string> {
  const { threeMfName } = unitWithSymbol(unit) ?? LENGTH_UNITS.mm;
  // Nine digits restore a float32 exactly.
  const text = (value: number) => Number(value.toPrecision(9));
  yield `${XML_DECLARATION}
<model unit="${threeMfName}" xml:lang="en-US" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Phasedeck</metadata>
<resources><object id="1" type="model"><mesh><vertices>\n`;
  yield* elements(positions, (x, y, z) => `<vertex x="${text(x)}" y="${text(y)}" z="${text(z)}"/>`);
  yield '</vertices><triangles>\n';
  yield* elements(indices, (a, b, c) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`);
  yield '</triangles></mesh></object></resources><build><item objectid="1"/></build></model>\n';
}

function* elements(
  triples: ArrayLike<number>,
  element: (a: number, b: number, c: number) => string,
): Generator<string> {
  for (let at = 0; at < triples.length;) {
    const end = Math.min(at + 3 * ELEMENTS_PER_PIECE, triples.length);
    let piece = '';
    for (; at < end; at += 3)
      piece += `${element(triples[at], triples[at + 1], triples[at + 2])}\n`;
    yield piece;
  }
}
