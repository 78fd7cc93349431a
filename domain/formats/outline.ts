import type { Polyline } from '../geometry/contour.ts';
import type { SampledBox } from '../geometry/level-lattice.ts';
import { unitWithSymbol } from '../length-units.ts';
import { XML_DECLARATION } from './text.ts';

const DIMENSIONLESS_WIDTH = 800;
const rounded = (value: number) => Number(value.toPrecision(8));

/** Closed lines as one filled path, in physical coordinates and at true size if they have a unit. */
export function outlineSvg(lines: Polyline[], { min, max }: SampledBox, unit = ''): string {
  const [width, height] = [max[0] - min[0], max[1] - min[1]];
  const millimetres = unitWithSymbol(unit)?.millimetres;
  const size = (length: number) =>
    millimetres
      ? `${rounded(length * millimetres)}mm`
      : rounded((length * DIMENSIONLESS_WIDTH) / Math.max(width, height));
  const path = lines.map(
    ({ points }) => `M${points.map((point) => point.map(rounded).join(' ')).join('L')}Z`,
  );
  const viewBox = [min[0], -max[1], width, height].map(rounded).join(' ');
  return `${XML_DECLARATION}
<svg xmlns="http://www.w3.org/2000/svg" width="${size(width)}" height="${size(height)}" viewBox="${viewBox}">
<path transform="scale(1 -1)" fill="#334155" fill-rule="evenodd" d="${path.join('\n')}"/>
</svg>
`;
}

type DxfGroup = [code: number, value: string | number];

/** Closed polylines in the R12 dialect, which every CAD program reads. */
export function outlineDxf(lines: Polyline[], { min, max }: SampledBox, unit = ''): string {
  const place = ([x, y]: number[]): DxfGroup[] => [
    [10, rounded(x)],
    [20, rounded(y)],
    [30, 0],
  ];
  const entity = (type: string): DxfGroup[] => [
    [0, type],
    [8, 'OUTLINE'],
  ];
  const section = (name: string, body: DxfGroup[]): DxfGroup[] => [
    [0, 'SECTION'],
    [2, name],
    ...body,
    [0, 'ENDSEC'],
  ];
  const verticesFollow: DxfGroup = [66, 1];
  const isClosed: DxfGroup = [70, 1];

  const header = section('HEADER', [
    [9, '$ACADVER'],
    [1, 'AC1009'],
    [9, '$INSUNITS'],
    [70, unitWithSymbol(unit)?.dxfCode ?? 0],
    [9, '$EXTMIN'],
    ...place(min),
    [9, '$EXTMAX'],
    ...place(max),
  ]);
  const polylines = lines.flatMap(({ points }) => [
    ...entity('POLYLINE'),
    verticesFollow,
    ...place([0, 0]),
    isClosed,
    ...points.flatMap((point) => [...entity('VERTEX'), ...place(point)]),
    ...entity('SEQEND'),
  ]);
  const groups = [...header, ...section('ENTITIES', polylines), [0, 'EOF']];
  return groups.map(([code, value]) => `${code}\r\n${value}\r\n`).join('');
}
