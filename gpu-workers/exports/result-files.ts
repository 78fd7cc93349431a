import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { exportsFor } from '../../domain/exports.ts';
import { exportFile, type ExportSource } from './export-file.ts';

interface ResultFileOptions {
  /** Written besides the usual files. */
  formats?: readonly string[];
  thickness?: number;
  progress?(fraction: number, activity: string): void;
}

/** Writes each field as NPY and PNG, all as VTI, and a 3D run's surface. Returns the file names. */
export async function writeResultFiles(
  source: ExportSource,
  folder: string,
  { formats = [], thickness, progress }: ResultFileOptions = {},
): Promise<string[]> {
  const { description } = source;
  const wanted = new Set(['npy', 'png', 'vti', ...formats]);
  if (description.fieldGrid.cells.length === 3) wanted.add('stl');
  const options = exportsFor(description).filter(({ format }) => wanted.has(format));
  for (const [index, option] of options.entries()) {
    progress?.(index / options.length, `writing ${option.fileName}`);
    const { bytes } = await exportFile(source, { ...option, thickness });
    await writeFile(join(folder, option.fileName), bytes);
  }
  return options.map(({ fileName }) => fileName);
}
