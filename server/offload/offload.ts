import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { InputError } from '../../domain/errors.ts';
import { Serial } from '../../domain/serial.ts';
import { HttpError } from '../http/errors.ts';
import type { Outcome } from './child.ts';
import { JOBS, type JobInput, type JobName, type JobResult } from './jobs.ts';

const MAX_WAITING = 32;

const queues: Partial<Record<JobName, Serial>> = {};

/**
 * Does a job in a process of its own, one of each kind at a time: a large file takes seconds and a
 * gigabyte, which would otherwise stall every session on this node. `subject` names that file.
 */
export async function offload<Name extends JobName>(
  name: Name,
  subject: string,
  input: JobInput<Name>,
): Promise<JobResult<Name>> {
  const queue = (queues[name] ??= new Serial());
  if (queue.size >= MAX_WAITING) {
    throw new HttpError(429, 'too many files are waiting; try again shortly', {
      'Retry-After': '5',
    });
  }
  const outcome = await queue.run(() => inChild(name, subject, input));
  if ('problems' in outcome) throw new InputError(outcome.problems);
  if ('error' in outcome) throw Object.assign(outcome.error, { code: outcome.code });
  return outcome.result as JobResult<Name>;
}

function inChild(name: JobName, subject: string, input: unknown): Promise<Outcome> {
  const extension = extname(import.meta.url);
  const child = fork(new URL(`./child${extension}`, import.meta.url), {
    execArgv: extension === '.ts' ? ['--import', import.meta.resolve('tsx')] : [],
    serialization: 'advanced',
    timeout: JOBS[name].milliseconds,
    killSignal: 'SIGKILL',
  });
  child.send({ name, input });
  return new Promise((resolve, reject) => {
    child.on('message', resolve);
    child.on('error', reject);
    child.on('close', (code, signal) =>
      reject(
        signal
          ? new InputError(`${subject} takes too much time or memory`)
          : new Error(`the process for ${name} ended with status ${code}`),
      ),
    );
  });
}
