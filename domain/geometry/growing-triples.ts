/** Triples appended to a typed array that doubles when it is full. */
export class GrowingTriples<Values extends Float32Array | Float64Array | Uint32Array> {
  count = 0;
  private values: Values;

  constructor(private readonly Storage: new (length: number) => Values) {
    this.values = new Storage(3 * 1024);
  }

  /** Returns the new triple's index. */
  push(a: number, b: number, c: number): number {
    const at = 3 * this.count;
    if (at === this.values.length) {
      const larger = new this.Storage(2 * at);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[at] = a;
    this.values[at + 1] = b;
    this.values[at + 2] = c;
    return this.count++;
  }

  toArray(): Values {
    return this.values.slice(0, 3 * this.count) as Values;
  }
}
