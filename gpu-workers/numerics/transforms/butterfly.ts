import { FAST_FACTORS, isFastSize } from '../../../domain/spec/fast-sizes.ts';

/** The most values of a line that one invocation holds. */
const LARGEST_RADIX = 32;

/**
 * The radix of each pass over a line: as few passes as possible, and then as even as possible.
 * There are at least two, and an invocation of the last holds two butterflies.
 */
export function planRadices(length: number): number[] {
  const load = (plan: number[]) => Math.max(...plan, 2 * plan.at(-1)!);
  for (let passes = 2; passes <= Math.max(2, Math.log2(length)); passes++) {
    const plans = factorisations(length, passes).filter(
      (plan) => plan.at(-1)! > 1 && load(plan) <= LARGEST_RADIX && plan.every(isFastSize),
    );
    if (plans.length > 0) return plans.reduce((best, it) => (load(it) < load(best) ? it : best));
  }
  throw new Error(`a fast transform needs a length whose factors are 2, 3 and 5, not ${length}`);
}

function factorisations(length: number, count: number): number[][] {
  if (count === 1) return [[length]];
  return Array.from({ length: LARGEST_RADIX }, (_, index) => LARGEST_RADIX - index)
    .filter((radix) => length % radix === 0)
    .flatMap((radix) => factorisations(length / radix, count - 1).map((rest) => [radix, ...rest]));
}

/** WGSL for `butterfly`, the discrete Fourier transform of `radix` values, as straight-line code. */
export function butterflySource(radix: number): string {
  const statements: string[] = [];
  const named = (expression: string) =>
    `z${statements.push(`let z${statements.length} = ${expression};`) - 1}`;

  /** Cooley–Tukey decimation in time, by the smallest prime factor. */
  function transform(values: string[]): string[] {
    const { length } = values;
    const factor = FAST_FACTORS.find((it) => length % it === 0);
    if (!factor) return values;
    const parts = Array.from({ length: factor }, (_, part) =>
      transform(values.filter((_, index) => index % factor === part)).map((value, mode) =>
        named(turned(value, (part * mode) / length)),
      ),
    );
    return values.map((_, mode) => {
      const wave = Math.floor((mode * factor) / length);
      const terms = parts.map((it, part) => turned(it[mode % it.length], (part * wave) / factor));
      return named(terms.join(' + '));
    });
  }

  const outputs = transform(Array.from({ length: radix }, (_, index) => `values[${index}]`));
  return `fn butterfly(values: Values) -> Values {
  ${statements.join('\n  ')}
  return Values(${outputs.join(', ')});
}`;
}

/** `value` times exp(-2πi turns). */
function turned(value: string, turns: number): string {
  const fraction = turns % 1;
  if (fraction === 0) return value;
  if (fraction === 0.5) return `(-${value})`;
  if (fraction === 0.25) return `(${value}.yxwz * vec4f(1, -1, 1, -1))`;
  const angle = -2 * Math.PI * fraction;
  return `times(${value}, vec2f(${Math.cos(angle)}, ${Math.sin(angle)}))`;
}
