import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { InputError } from '../../domain/errors.ts';
import type { Verdict } from './inspector.ts';
import type { Findings } from './read-upload.ts';

const TIME_LIMIT_MS = 120_000;

let turn: Promise<unknown> = Promise.resolve();

/**
 * Reads a file in a process of its own, one at a time: a large mesh takes seconds and a gigabyte,
 * which would otherwise stall every session on this node.
 */
export function inspectUpload(path: string, name: string): Promise<Findings> {
  const findings = turn.then(() => inspectInChild(path, name));
  turn = findings.catch(() => {});
  return findings;
}

function inspectInChild(path: string, name: string): Promise<Findings> {
  const extension = extname(import.meta.url);
  const child = fork(new URL(`./inspector${extension}`, import.meta.url), {
    execArgv: extension === '.ts' ? ['--import', import.meta.resolve('tsx')] : [],
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  child.send({ path, name });
  return new Promise((resolve, reject) => {
    child.on('message', (verdict: Verdict) =>
      'refusal' in verdict ? reject(new InputError(verdict.refusal)) : resolve(verdict),
    );
    child.on('error', reject);
    child.on('close', (code, signal) =>
      reject(
        signal
          ? new InputError(`${name} takes too much time or memory to read`)
          : new Error(`the process that reads uploads ended with status ${code}`),
      ),
    );
  });
}
