import { open, rename, rm, writeFile } from 'node:fs/promises';
import { InputError, messageOf } from '../domain/errors.ts';

/** Writes beside `path` and renames, so that a failure leaves any earlier file whole. */
export async function saveFile(
  path: string,
  content: () => Promise<AsyncIterable<Uint8Array>>,
  mode?: number,
): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  const file = await open(partial, 'wx', mode).catch((error: unknown) => {
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  });
  try {
    await writeFile(file, await content());
    await file.sync();
    await rename(partial, path);
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}
