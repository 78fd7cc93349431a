import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { CLI } from '../support/cli.ts';

/** Rejects, with `code` and `stderr`, if the program fails. */
export function execute(program, args, env = {}) {
  return promisify(execFile)(program, args, { env: { ...process.env, ...env } });
}

export function phasedeck(args, env = {}) {
  return execute(process.execPath, [CLI, ...args], env);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'phasedeck-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
