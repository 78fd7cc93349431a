/** Runs asynchronous jobs one after another, in the order given. */
export class Serial {
  /** Jobs waiting or under way. */
  size = 0;
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    this.size++;
    const result = this.last.then(job).finally(() => this.size--);
    this.last = result.catch(() => {});
    return result;
  }
}
