import { afterAll } from 'vitest';
import { removeDirectory, temporaryDirectory } from './data-directory.ts';

/** A folder that goes when the test file ends. */
export function scratchFolder() {
  const folder = temporaryDirectory();
  afterAll(() => removeDirectory(folder));
  return folder;
}
