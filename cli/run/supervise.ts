import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { InputError } from '../../domain/errors.ts';
import type { Job, JobMessage, Summary } from './job.ts';
import { ProgressLine } from './progress-line.ts';

const KEPT_LOG_CHARACTERS = 2000;

/**
 * Computes in a child process. That keeps the drivers' chatter out of the terminal, turns their
 * crashes into a message, and spares the command Dawn's hang at exit.
 */
export function superviseJob(job: Job): Promise<Summary> {
  const child = fork(new URL(`./compute${extname(import.meta.url)}`, import.meta.url), {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const line = new ProgressLine();
  let log = '';
  child.stderr?.on('data', (chunk) => (log = `${log}${chunk}`.slice(-KEPT_LOG_CHARACTERS)));
  // The first interrupt stops the run and writes its results; a second one ends the command.
  const interrupt = () => child.kill('SIGINT');
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  child.send(job);

  return new Promise<Summary>((resolve, reject) => {
    child.on('message', (message: JobMessage) => {
      if (message.type === 'progress') return line.show(message.text, message.fraction);
      line.clear();
      if (message.type === 'warning') console.error(`warning: ${message.message}`);
      else if (message.type === 'done') resolve(message.summary);
      else reject(new (message.isBadInput ? InputError : Error)(message.message));
    });
    child.on('error', reject);
    child.on('close', (code, signal) =>
      reject(new Error(`the solver's process ended with ${signal ?? `status ${code}`}\n${log}`)),
    );
  }).finally(() => {
    line.clear();
    child.kill('SIGKILL');
  });
}
