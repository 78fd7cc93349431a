import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import type { Overview } from '../../domain/api/admin.ts';
import { CLI } from './cli.ts';
import { eventually } from './eventually.ts';
import { ADMIN_TOKEN, apiAt, WORKER_ENV } from './server.ts';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function statusOf(pid: number, key: string) {
  try {
    return readFileSync(`/proc/${pid}/status`, 'utf8').match(`\n${key}:\\s*(\\w+)`)?.[1];
  } catch {
    return undefined;
  }
}

export const isAlive = (pid: number) => !['Z', undefined].includes(statusOf(pid, 'State'));

export const residentBytes = (pid: number) => 1024 * Number(statusOf(pid, 'VmRSS'));

export function childrenOf(pid: number) {
  const pids = readdirSync('/proc').map(Number).filter(Boolean);
  return pids.filter((it) => statusOf(it, 'PPid') === String(pid) && isAlive(it));
}

/** A program that can be stopped and started again with the same arguments. */
export class Program {
  /** The end of what it has printed since its last launch. */
  output = '';
  child?: ChildProcess;

  constructor(
    private readonly command: string,
    private readonly args: string[],
    /** What it prints once it is ready. */
    private readonly greeting: string,
    private readonly options: SpawnOptions = {},
  ) {}

  get pid(): number {
    return this.child!.pid!;
  }

  get isRunning(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  launch(): void {
    const child = spawn(this.command, this.args, {
      ...this.options,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child = child;
    this.output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => (this.output = `${this.output}${chunk}`.slice(-20_000)));
    }
  }

  async start(greeting = this.greeting): Promise<void> {
    this.launch();
    await eventually(() => this.output.includes(greeting) || !this.isRunning, greeting);
    if (!this.isRunning) throw new Error(`${this.command} ended:\n${this.output}`);
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    if (!this.isRunning) return;
    this.child!.kill(signal);
    await once(this.child!, 'exit');
  }
}

function command(args: string[], greeting: string, settings: object): Program {
  const env = { ...process.env, DATABASE_URL: '', REDIS_URL: '', ...WORKER_ENV, ...settings };
  return new Program(process.execPath, [CLI, ...args], greeting, { env });
}

/** `phasedeck serve` as a process of its own, not yet started. */
export async function serveProcess(data: string, { args = ['--no-pages'], env = {} } = {}) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const words = ['serve', '--port', `${port}`, '--data', data, ...args];
  const program = command(words, 'is ready at', { PHASEDECK_ADMIN_TOKEN: ADMIN_TOKEN, ...env });
  return Object.assign(program, { url, api: apiAt(url) });
}

/** `phasedeck worker` as a process of its own, not yet started. */
export function workerProcess(
  url: string,
  token: string,
  { args = [] as string[], env = {} } = {},
) {
  const settings = { PHASEDECK_WORKER_TOKEN: token, ...env };
  return command(['worker', '--server', url, ...args], 'Working for', settings);
}

/** The id of the worker process that is stepping the run. */
export function workerRunning({ api }: { api: ReturnType<typeof apiAt> }, runId: string) {
  return eventually(async () => {
    const { workers }: Overview = (await api('GET', '/api/admin/overview')).body;
    const pids = workers
      .filter((worker) => worker.runIds.includes(runId))
      .map((worker) => Number(worker.name.match(/process (\d+)/)![1]));
    return pids.find(isAlive);
  });
}
