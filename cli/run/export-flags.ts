import { InputError } from '../../domain/errors.ts';
import { exportsFor } from '../../domain/exports.ts';
import type { Description } from '../../domain/models/definition.ts';
import type { Job } from './job.ts';

export interface ExportFlags {
  export?: string[];
  thickness?: string;
}

/** These cover the whole run, and the other formats its last state. */
const RUN_FORMATS = ['curves', 'pvd', 'bundle'];

export const EXPORT_OPTION = [
  '--export <formats>',
  `also write any of stl, 3mf, svg, dxf, ${RUN_FORMATS.join(', ')}; may be repeated`,
  (value: string, earlier: string[] = []) => [...earlier, ...value.split(',')],
] as const;

export const THICKNESS_OPTION = [
  '--thickness <length>',
  "of a 2D run's extruded mesh (default: a tenth of the shorter side)",
] as const;

/** Checked before the run, so that a mistyped format costs no computing. */
export function parseExportFlags(flags: ExportFlags, description: Description): Job['exports'] {
  const allowed = new Set([...exportsFor(description).map((it) => it.format), ...RUN_FORMATS]);
  const formats = (flags.export ?? []).map((format) => format.trim().toLowerCase());
  const unknown = formats.find((format) => !allowed.has(format));
  if (unknown !== undefined) {
    throw new InputError(
      `--export: this run has no "${unknown}"; it has ${[...allowed].join(', ')}`,
    );
  }
  if (flags.thickness === undefined) return { formats };
  const thickness = Number(flags.thickness);
  if (thickness > 0 && Number.isFinite(Math.fround(thickness))) return { formats, thickness };
  throw new InputError(`--thickness must be a length above 0, not "${flags.thickness}"`);
}
