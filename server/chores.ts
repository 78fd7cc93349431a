import type { Logger } from 'pino';

/** Work that no request waits for. A failure is logged, and a repeated chore is tried again. */
export class Chores {
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private stopped = false;

  constructor(private readonly log: Logger) {}

  run(name: string, chore: () => unknown): Promise<unknown> {
    if (this.stopped) return Promise.resolve();
    const done = (async () => chore())()
      .catch((err: unknown) => this.log.warn({ err }, `could not ${name}`))
      .finally(() => this.running.delete(done));
    this.running.add(done);
    return done;
  }

  /** A turn is skipped while the one before is still going. */
  every(milliseconds: number, name: string, chore: () => unknown): void {
    let isBusy = false;
    const turn = async () => {
      if (isBusy) return;
      isBusy = true;
      await this.run(name, chore);
      isBusy = false;
    };
    this.timers.push(setInterval(turn, milliseconds).unref());
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.timers.forEach(clearInterval);
    await Promise.all(this.running);
  }
}
