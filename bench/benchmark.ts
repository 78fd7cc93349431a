/** One row of the performance table: both sides are measured in the same invocation. */
export interface Measurement {
  work: string;
  against: string;
  /** Medians, in `unit`. */
  ours: number;
  theirs: number;
  unit: string;
  ratio: number;
  /** The bound that `ratio` must meet, if it has one. */
  must?: { atLeast: number } | { atMost: number };
  /** How well the two sides' results agree, or another fact that belongs with the figure. */
  note?: string;
}

/** A file under bench/cases/ exports a list of these as its default. */
export interface Benchmark {
  /** Unique and prefixed by its model or part, such as `topology/direct-solve`. */
  name: string;
  /** Throws if the two sides disagree. */
  run(): Promise<Measurement[] | { skipped: string }>;
}

export function meetsBound({ ratio, must }: Measurement): boolean {
  if (!must) return true;
  return 'atLeast' in must ? ratio >= must.atLeast : ratio <= must.atMost;
}
