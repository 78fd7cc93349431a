import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../domain/errors.ts';
import { requireWithinLimit } from '../../domain/formats/limits.ts';
import type { FileRef } from '../../domain/spec/values.ts';

/** Reads a file that the user named, once its size is known to be within the limit. */
export async function readInputFile(path: string, limit?: number): Promise<Uint8Array> {
  const refuse = (error: NodeJS.ErrnoException): never => {
    const cause = error.code === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new InputError(`cannot read ${path}: ${cause}`);
  };
  const facts = await stat(path).catch(refuse);
  if (!facts.isFile()) throw new InputError(`cannot read ${path}: it is not a regular file`);
  requireWithinLimit(path, facts.size, limit);
  return readFile(path).catch(refuse);
}

/** The files that a run refers to, by their hashes. */
export class InputFiles {
  readonly contents: Record<string, Uint8Array> = {};

  async add(path: string): Promise<{ file: FileRef; bytes: Uint8Array }> {
    const bytes = await readInputFile(path);
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    this.contents[sha256] = bytes;
    return { file: { sha256, name: basename(path) }, bytes };
  }
}
