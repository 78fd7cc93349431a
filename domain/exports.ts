import { InputError } from './errors.ts';
import type { Description } from './models/definition.ts';

export const EXPORT_FORMATS = ['stl', '3mf', 'svg', 'dxf', 'vti', 'npy', 'png'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** A file that can be made from one state of a run. */
interface ExportOption {
  format: ExportFormat;
  /** For the formats that hold one field. */
  field?: string;
  title: string;
  description: string;
  fileName: string;
  mediaType: string;
}

export interface ExportRequest {
  format: string;
  /** The first field by default. */
  field?: string;
  /** Of a 2D run's extruded mesh; a tenth of the domain's shorter side by default. */
  thickness?: number;
}

const MEDIA_TYPES: Record<ExportFormat, string> = {
  stl: 'model/stl',
  '3mf': 'model/3mf',
  svg: 'image/svg+xml',
  dxf: 'image/vnd.dxf',
  vti: 'application/xml',
  npy: 'application/octet-stream',
  png: 'image/png',
};

function option(format: ExportFormat, stem: string, title: string, description: string) {
  const fileName = `${stem}.${format}`;
  return { format, title, description, fileName, mediaType: MEDIA_TYPES[format] };
}

export function exportsFor({ fields, fieldGrid }: Description): ExportOption[] {
  const dimensions = fieldGrid.cells.length;
  const mesh = dimensions === 3 ? 'Surface' : 'Extruded outline';
  const meshes = [
    option('stl', 'mesh', `${mesh} (STL)`, 'A closed mesh for slicers and CAD.'),
    option('3mf', 'mesh', `${mesh} (3MF)`, 'The same mesh, smaller and with its unit.'),
  ];
  const outlines = [
    option('svg', 'outline', 'Outline (SVG)', 'Closed paths for drawings.'),
    option('dxf', 'outline', 'Outline (DXF)', 'Closed polylines for CAD and cutters.'),
  ];
  const picture = dimensions === 3 ? 'The middle slice along z.' : 'The whole field in colour.';
  return [
    ...(dimensions > 1 ? meshes : []),
    ...(dimensions === 2 ? outlines : []),
    option('vti', 'fields', 'All fields (VTI)', 'For ParaView.'),
    ...fields.flatMap(({ name, title }) => [
      { ...option('npy', name, `${title} (NPY)`, 'Exact values for NumPy.'), field: name },
      { ...option('png', name, `${title} (PNG)`, picture), field: name },
    ]),
  ];
}

/** The option that a request names, or an `InputError` that lists what this run offers. */
export function findExport(description: Description, { format, field }: ExportRequest) {
  const all = exportsFor(description);
  const candidates = all.filter((it) => it.format === format);
  if (candidates.length === 0) {
    const formats = [...new Set(all.map((it) => it.format))].join(', ');
    throw new InputError(`this run cannot be exported as "${format}"; its formats are ${formats}`);
  }
  const found = candidates.find((it) => !it.field || !field || it.field === field);
  if (found) return found;
  const fields = candidates.map((it) => it.field).join(', ');
  throw new InputError(`unknown field "${field}"; this run has ${fields}`);
}
