import { open, readdir } from 'node:fs/promises';
import { join } from 'node:path';

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** For `catch`: a file that is not there becomes `undefined`. */
export function ifMissing(error: unknown): undefined {
  if (!hasCode(error, 'ENOENT')) throw error;
}

/** Flushes a file, or a directory's entries, to the disk. */
export async function syncPath(path: string): Promise<void> {
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } catch (error) {
    // Some file systems cannot sync a directory.
    if (!hasCode(error, 'EINVAL', 'EPERM')) throw error;
  } finally {
    await handle.close();
  }
}

export async function syncTree(directory: string): Promise<void> {
  const paths = (await readdir(directory, { recursive: true })).map((it) => join(directory, it));
  paths.push(directory);
  while (paths.length > 0) await Promise.all(paths.splice(0, 32).map(syncPath));
}
