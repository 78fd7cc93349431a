/** Time under a fixed step, counted so that it does not depend on how the steps were batched. */
export class StepClock {
  private origin = 0;
  private stepsSinceOrigin = 0;

  constructor(private dt: number) {}

  get time(): number {
    return this.origin + this.stepsSinceOrigin * this.dt;
  }

  tick(steps = 1): void {
    this.stepsSinceOrigin += steps;
  }

  setStep(dt: number): void {
    if (dt === this.dt) return;
    this.origin = this.time;
    this.stepsSinceOrigin = 0;
    this.dt = dt;
  }

  /** How many of `steps` to take so as to stop at the first that reaches `untilTime`. */
  stepsWithin(steps: number, untilTime: number): number {
    // The slack keeps rounding from adding a step when dt divides the time.
    const remaining = Math.ceil((untilTime - this.origin) / this.dt - 1e-6) - this.stepsSinceOrigin;
    return Math.max(0, Math.min(steps, remaining));
  }

  save(): Record<string, number> {
    return { clockOrigin: this.origin, clockSteps: this.stepsSinceOrigin, clockDt: this.dt };
  }

  restore(numbers: Record<string, number>): void {
    this.origin = numbers.clockOrigin;
    this.stepsSinceOrigin = numbers.clockSteps;
    this.dt = numbers.clockDt;
  }
}
