import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER =
  process.env.PHASEDECK_REFERENCE_DATA ??
  fileURLToPath(new URL('../../shared/data', import.meta.url));

/** The path of a third-party reference file, if it is there. None is part of the project. */
export function referenceFile(name: string): string | undefined {
  const path = join(FOLDER, name);
  return existsSync(path) ? path : undefined;
}
