import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Logger } from 'pino';
import type { WorkerNews, WorkerSettings } from '../../domain/worker-protocol.ts';

const RESPAWN_MS = 200;
const MAX_RESPAWN_MS = 15_000;
/** Time to finish a step, and to send its checkpoint. */
const HANDOVER_MS = 20_000;
const RETIRED_MS = 5 * 60_000;
const KEPT_LOG_LINES = 12;

/** How to start a worker process. The server knows nothing else of the GPU code. */
export interface WorkerProgram {
  module: string | URL;
  execArgv?: string[];
  env?: NodeJS.ProcessEnv;
}

interface PoolOptions extends Omit<WorkerSettings, 'hasSlot'> {
  program: WorkerProgram;
  slots: number;
  log: Logger;
}

interface Child {
  process: ChildProcess;
  hasSlot: boolean;
  isRunning: boolean;
}

/**
 * Keeps worker processes alive: one per running run, and one more that is ready for the next run
 * and meanwhile serves paused runs and replays. When all slots are taken, that one has no slot.
 */
export class WorkerPool {
  /** Resolves when a worker has first joined, or rejects with why the first one could not. */
  readonly firstJoin: Promise<void>;
  /** Resolves with the reason if trying again is useless: no adapter, or a refused token. */
  readonly hopeless: Promise<string>;
  private onHopeless!: (message: string) => void;
  private readonly children = new Set<Child>();
  private readonly retired = new Set<ChildProcess>();
  private settle!: { resolve(): void; reject(error: Error): void };
  private failures = 0;
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {
    this.hopeless = new Promise((resolve) => (this.onHopeless = resolve));
    this.firstJoin = new Promise((resolve, reject) => (this.settle = { resolve, reject }));
    this.firstJoin.catch(() => {});
    this.replenish();
  }

  /** Replaces a worker that has hung. If it wakes, it finds its run gone and exits. */
  retire(pid: number): void {
    const child = [...this.children].find((it) => it.process.pid === pid);
    if (!child) return;
    this.children.delete(child);
    this.retired.add(child.process);
    void stop(child.process, RETIRED_MS).then(() => this.retired.delete(child.process));
    this.replenish();
  }

  /** Lets each worker checkpoint and hand its runs back. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    for (const process of this.retired) process.kill('SIGKILL');
    await Promise.all([...this.children].map((child) => stop(child.process, HANDOVER_MS)));
  }

  private replenish(): void {
    if (this.isClosed) return;
    const children = [...this.children];
    const runners = children.filter((child) => child.hasSlot);
    if (runners.some((child) => !child.isRunning)) return;
    if (runners.length < this.options.slots) this.spawn(true);
    else if (runners.length === children.length) this.spawn(false);
  }

  private spawn(hasSlot: boolean): void {
    const { program, slots, log, ...settings } = this.options;
    const process = fork(program.module, {
      execArgv: program.execArgv,
      env: program.env,
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const child = { process, hasSlot, isRunning: false };
    this.children.add(child);
    process.on('error', (err) => log.warn({ err }, 'a worker process could not be reached'));
    // Sent, and not put on the command line, where other users could read the token.
    process.once('message', () => process.send({ ...settings, hasSlot } satisfies WorkerSettings));
    process.on('message', (news: WorkerNews) => this.hear(child, news));

    // Drivers chatter at start-up, so their output is shown only after a crash.
    let output: string[] = [];
    createInterface(process.stderr!).on('line', (line) => {
      output = [...output, line.slice(0, 500)].slice(-KEPT_LOG_LINES);
    });
    process.once('close', (code, signal) => {
      if (!this.children.delete(child) || this.isClosed) return;
      if (code !== 0 && !process.killed) {
        log.warn({ workerPid: process.pid, code, signal, output }, 'a worker process ended');
      }
      if (this.failures >= 2) this.settle.reject(new Error(output.join('\n')));
      clearTimeout(this.timer);
      const wait = Math.min(RESPAWN_MS * 2 ** this.failures++, MAX_RESPAWN_MS);
      this.timer = setTimeout(() => this.replenish(), wait);
    });
  }

  private hear(child: Child, news: WorkerNews): void {
    const { log } = this.options;
    switch (news.type) {
      case 'joined':
        this.failures = 0;
        log.info(
          { workerPid: child.process.pid, adapter: news.adapter },
          'a worker process is ready',
        );
        return this.settle.resolve();
      case 'running':
        child.isRunning = news.isRunning;
        return this.replenish();
      case 'waiting':
        return log.warn({ workerPid: child.process.pid }, news.message);
      case 'hopeless':
        this.settle.reject(new Error(news.message));
        this.onHopeless(news.message);
        this.failures = Infinity;
        return void child.process.kill('SIGKILL');
      case 'done':
        // Dawn can hang at exit.
        return void child.process.kill('SIGKILL');
    }
  }
}

async function stop(process: ChildProcess, patience: number): Promise<void> {
  if (process.exitCode !== null || process.signalCode !== null) return;
  const timer = setTimeout(() => process.kill('SIGKILL'), patience).unref();
  process.kill('SIGTERM');
  await once(process, 'exit');
  clearTimeout(timer);
}
