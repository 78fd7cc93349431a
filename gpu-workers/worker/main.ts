// A worker process. Whoever forks it sends its settings, and ends it when it says it is done.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setPriority } from 'node:os';
import { messageOf } from '../../domain/errors.ts';
import type { WorkerNews, WorkerSettings } from '../../domain/worker-protocol.ts';
import { describeWorker, Worker } from './worker.ts';

const NICENESS = Number(process.env.PHASEDECK_WORKER_NICE || 5);

// Dawn can hang at exit, and an orphan must not linger.
const die = () => process.kill(process.pid, 'SIGKILL');
const tell = (news: WorkerNews) => void process.send?.(news, (error) => error && die());

/** A software adapter takes every core. On Linux each thread has its own priority. */
function yieldToTheSite(): void {
  const threads = process.platform === 'linux' ? readdirSync('/proc/self/task').map(Number) : [0];
  for (const thread of threads) {
    try {
      setPriority(thread, NICENESS);
    } catch {
      // It is already lower, or the thread has ended.
    }
  }
}

process.on('disconnect', die);
process.on('uncaughtException', (error) => {
  console.error(error);
  die();
});

let worker: Worker | undefined;
let leaving: Promise<void> | undefined;
for (const signal of ['SIGTERM', 'SIGINT']) {
  process.on(signal, () => {
    leaving ??= Promise.resolve(worker?.drain()).then(() => tell({ type: 'done' }));
  });
}

tell({ type: 'started' });
const [settings] = (await once(process, 'message')) as [WorkerSettings];
try {
  const hello = await describeWorker(settings);
  yieldToTheSite();
  worker = new Worker(settings, hello, tell);
} catch (error) {
  tell({ type: 'hopeless', message: messageOf(error) });
}
