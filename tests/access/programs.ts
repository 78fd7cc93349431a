import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { CLI } from '../support/cli.ts';
import { removeDirectory, temporaryDirectory } from '../support/data-directory.ts';

/** Rejects, with `code` and `stderr`, if the program fails. */
export function execute(program, args, env = {}) {
  return promisify(execFile)(program, args, { env: { ...process.env, ...env } });
}

export function phasedeck(args, env = {}) {
  return execute(process.execPath, [CLI, ...args], env);
}

export function scratchFolder() {
  const folder = temporaryDirectory();
  afterAll(() => removeDirectory(folder));
  return folder;
}
