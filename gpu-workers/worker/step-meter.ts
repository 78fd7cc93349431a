const WINDOW_MS = 3000;

/** Steps per second over the last few seconds, or over the last step if that took longer. */
export class StepMeter {
  private marks: { step: number; at: number }[] = [];

  get rate(): number | null {
    if (this.marks.length < 2) return null;
    const [first, last] = [this.marks[0], this.marks.at(-1)!];
    return (1000 * (last.step - first.step)) / (last.at - first.at);
  }

  mark(step: number): void {
    const at = performance.now();
    this.marks.push({ step, at });
    while (this.marks.length > 2 && this.marks[1].at < at - WINDOW_MS) this.marks.shift();
  }

  reset(): void {
    this.marks = [];
  }
}
