import { InputError } from '../../domain/errors.ts';
import { findExport, type ExportFormat, type ExportRequest } from '../../domain/exports.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { arrayShape } from '../../domain/formats/field-file.ts';
import { writeNpy } from '../../domain/formats/npy.ts';
import { outlineDxf, outlineSvg } from '../../domain/formats/outline.ts';
import { writePng } from '../../domain/formats/png.ts';
import { writeStl } from '../../domain/formats/stl.ts';
import { write3mf } from '../../domain/formats/three-mf.ts';
import { writeVti, type VtiArray } from '../../domain/formats/vti.ts';
import { contourLines } from '../../domain/geometry/contour.ts';
import { isosurface } from '../../domain/geometry/isosurface.ts';
import type { TriangleMesh } from '../../domain/geometry/triangle-mesh.ts';
import type { Description } from '../../domain/models/definition.ts';
import { resolveGrid, type Grid } from '../../domain/spec/grid.ts';
import { fieldPicture } from './field-picture.ts';

/** One state of a run. A `Simulation` is one. */
export interface ExportSource {
  description: Description;
  time: number;
  readField(name: string): Promise<Float32Array>;
}

interface ExportedFile {
  bytes: Uint8Array<ArrayBuffer>;
  fileName: string;
  mediaType: string;
}

interface Job {
  source: ExportSource;
  grid: Grid;
  unit: string;
  field: string;
  thickness?: number;
}

const WRITERS: Record<ExportFormat, (job: Job) => Promise<Uint8Array<ArrayBuffer>>> = {
  stl: async (job) => writeStl(await closedMesh(job), job.unit),
  '3mf': async (job) => write3mf(await closedMesh(job), job.unit),
  svg: async (job) => utf8(outlineSvg(await outline(job), job.grid, job.unit)),
  dxf: async (job) => utf8(outlineDxf(await outline(job), job.grid, job.unit)),
  vti: async (job) => writeVti(job.grid, await allArrays(job), job.source.time),
  npy: async ({ source, grid, field }) => writeNpy(await source.readField(field), arrayShape(grid)),
  png: async ({ source, grid, field }) => {
    const info = source.description.fields.find(({ name }) => name === field)!;
    return writePng(fieldPicture(await source.readField(field), grid, info));
  },
};

/** Throws an `InputError` for a format or a field that the run does not have. */
export async function exportFile(
  source: ExportSource,
  request: ExportRequest,
): Promise<ExportedFile> {
  const { description } = source;
  const { format, field, fileName, mediaType } = findExport(description, request);
  const bytes = await WRITERS[format]({
    source,
    grid: resolveGrid(description.fieldGrid),
    unit: description.units.length,
    field: field ?? description.surface.field,
    thickness: request.thickness,
  });
  return { bytes, fileName, mediaType };
}

async function outline({ source, grid, field }: Job) {
  const options = { ...source.description.surface, capped: true };
  return contourLines(await source.readField(field), grid, options);
}

/** A 2D field is one layer of cells, so giving that layer a thickness extrudes it. */
async function closedMesh({ source, grid, field, thickness }: Job): Promise<TriangleMesh> {
  const box = structuredClone(grid);
  if (grid.dimensions === 2) {
    box.min[2] = 0;
    box.max[2] = thickness ?? Math.min(box.max[0] - box.min[0], box.max[1] - box.min[1]) / 10;
    if (!(box.max[2] > 0 && Number.isFinite(Math.fround(box.max[2])))) {
      throw new InputError([{ path: 'thickness', message: 'must be a number above 0' }]);
    }
  }
  return isosurface(await source.readField(field), box, source.description.surface);
}

/** Every field, and the velocity once more as a vector, for glyphs and streamlines. */
async function allArrays({ source, grid }: Job): Promise<VtiArray[]> {
  const { fields, velocity } = source.description;
  const arrays = new Map<string, Float32Array>();
  for (const { name } of fields) arrays.set(name, await source.readField(name));
  if (velocity && !arrays.has('velocity')) {
    const vectors = new Float32Array(3 * grid.cellCount);
    velocity.fields.forEach((name, axis) =>
      arrays.get(name)!.forEach((value, cell) => (vectors[3 * cell + axis] = value)),
    );
    arrays.set('velocity', vectors);
  }
  return [...arrays].map(([name, values]) => ({ name, values }));
}
