/** Says when a chore is due: after an interval, but never so often that it eats the run's time. */
export class Cadence {
  private dueAt: number;

  constructor(
    private readonly seconds: number,
    /** The largest share of wall time that the chore may take. */
    private readonly share: number,
  ) {
    this.dueAt = performance.now() + seconds * 1000;
  }

  get isDue(): boolean {
    return performance.now() >= this.dueAt;
  }

  async run(chore: () => Promise<void>): Promise<void> {
    const start = performance.now();
    await chore();
    const end = performance.now();
    this.dueAt = end + Math.max(this.seconds * 1000, (end - start) / this.share);
  }
}

/** Sizes batches so that edits, pauses and frames wait for about `milliseconds` at most. */
export class BatchPacer {
  steps = 1;

  constructor(private readonly milliseconds: number) {}

  record(taken: number, elapsed: number): void {
    if (taken === 0) return;
    const affordable = Math.floor((this.milliseconds * taken) / elapsed);
    this.steps = Math.max(1, Math.min(affordable, this.steps * 2));
  }
}
