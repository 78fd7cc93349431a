import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 25;

/** Breaks a long computation into slices. It decides when work happens, never what is computed. */
export class Pacer {
  /** Called between slices, to report progress. */
  onBreak = () => {};
  private sliceEnd = performance.now() + SLICE_MS;

  constructor(private readonly signal?: AbortSignal) {}

  /** Lets the event loop run if the slice is used up. Throws the signal's reason on abort. */
  async breathe(): Promise<void> {
    if (performance.now() >= this.sliceEnd) {
      this.onBreak();
      await setImmediate();
      this.sliceEnd = performance.now() + SLICE_MS;
    }
    this.signal?.throwIfAborted();
  }

  /** Visits 0 … count − 1 in order, with a chance to breathe after every `batch`. */
  async each(count: number, batch: number, visit: (index: number) => void): Promise<void> {
    for (let first = 0; first < count; first += batch) {
      for (let index = first; index < Math.min(first + batch, count); index++) visit(index);
      await this.breathe();
    }
  }
}
