import type { Grid } from '../spec/grid.ts';
import { bytesOf, concatenate, utf8 } from './bytes.ts';
import { escapeXml, XML_DECLARATION } from './text.ts';

/** A scalar, or a vector with its components interleaved. */
export interface VtiArray {
  name: string;
  values: Float32Array;
}

const BASE64_DIGITS = utf8('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const BASE64_PAD = '='.charCodeAt(0);

/** VTK image data with one value per cell. Inline base64 keeps the file well-formed XML. */
export function writeVti(grid: Grid, arrays: VtiArray[], time = 0): Uint8Array<ArrayBuffer> {
  const isPresent = (axis: number) => axis < grid.dimensions;
  const extent = grid.cells.map((count, axis) => `0 ${isPresent(axis) ? count : 0}`).join(' ');
  const origin = grid.min.map((low, axis) => (isPresent(axis) ? low : 0)).join(' ');
  const head = `${XML_DECLARATION}
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt32">
<ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${grid.spacing.join(' ')}">
<FieldData>
<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray>
</FieldData>
<Piece Extent="${extent}">
<CellData Scalars="${escapeXml(arrays[0].name)}">\n`;
  const elements = arrays.flatMap(({ name, values }) => [
    utf8(
      `<DataArray type="Float32" Name="${escapeXml(name)}" NumberOfComponents="${values.length / grid.cellCount}" format="binary">`,
    ),
    base64(concatenate([bytesOf(Uint32Array.of(values.byteLength)), bytesOf(values)])),
    utf8('</DataArray>\n'),
  ]);
  const tail = '</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n';
  return concatenate([utf8(head), ...elements, utf8(tail)]);
}

/** Bytes to bytes, as a large field's text would not fit in a string. */
function base64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = BASE64_DIGITS[(group >> shift) & 63];
  }
  return text.fill(BASE64_PAD, Math.ceil((4 * bytes.length) / 3));
}
