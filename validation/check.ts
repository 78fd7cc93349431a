/** One row of the validation table. */
export interface Check {
  /** The set-up, in a few words. */
  case: string;
  quantity: string;
  ours: number;
  /** What `ours` is held to. */
  expected: number | { min?: number; max?: number };
  /** Absolute, around a numeric `expected`. */
  tolerance?: number;
  /** The value in the literature, where `expected` is this scheme's float64 value instead. */
  published?: number;
  /** Why this row is known not to reproduce. It is listed apart, and does not fail the run. */
  knownGap?: string;
}

export interface Plot {
  /** Becomes docs/validation/NAME.svg. */
  name: string;
  title: string;
  x: { label: string; log?: boolean };
  y: { label: string; log?: boolean };
  series: { label: string; x: number[]; y: number[]; style?: 'line' | 'points' }[];
}

/** A file under validation/cases/ exports a list of these as its default. */
export interface ValidationCase {
  /** Unique and prefixed by its model, such as `two-phase/hysing-1`. */
  name: string;
  run(): Promise<{ checks: Check[]; plots?: Plot[] } | { skipped: string }>;
}

export function passes({ ours, expected, tolerance = 0 }: Check): boolean {
  if (typeof expected === 'number') return Math.abs(ours - expected) <= tolerance;
  return ours >= (expected.min ?? -Infinity) && ours <= (expected.max ?? Infinity);
}

/** Makes the checks of one set-up. */
export const rowsOf =
  (name: string) =>
  (
    quantity: string,
    ours: number,
    expected: Check['expected'],
    tolerance?: number,
    published?: number,
  ): Check => ({ case: name, quantity, ours, expected, tolerance, published });
