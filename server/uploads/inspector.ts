// The child process of `inspectUpload`.
import { readFileSync } from 'node:fs';
import { InputError } from '../../domain/errors.ts';
import { readUpload, type Findings } from './read-upload.ts';

export type Verdict = Findings | { refusal: string };

function verdictOn(path: string, name: string): Verdict {
  try {
    return readUpload(readFileSync(path), name);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

process.once('message', ({ path, name }: { path: string; name: string }) => {
  process.send?.(verdictOn(path, name), () => process.exit());
});
