import { readFileSync } from 'node:fs';
import type { Sample } from '../../../domain/run-plan.ts';
import { referenceFile } from '../../reference-data.ts';

export interface Curve {
  x: number[];
  y: number[];
}

export const NO_DATA = { skipped: 'the third-party reference data is not installed' };

export function curveOf(samples: Sample[], diagnostic: string): Curve {
  return { x: samples.map((it) => it.time), y: samples.map((it) => it.values[diagnostic]) };
}

/** Linear between the two points around `position`, or beyond the nearest two. `x` ascends. */
export function valueAt({ x, y }: Curve, position: number): number {
  const after = x.findIndex((it, index) => index > 0 && (it >= position || index === x.length - 1));
  const share = (position - x[after - 1]) / (x[after] - x[after - 1]);
  return y[after - 1] + share * (y[after] - y[after - 1]);
}

/** The largest gap between two curves, at the reference's points. */
export function largestGap(ours: Curve, reference: Curve): number {
  return Math.max(
    ...reference.x.map((x, index) => Math.abs(valueAt(ours, x) - reference.y[index])),
  );
}

/** The leading coefficient of the least-squares polynomial, by orthogonalising the powers of x. */
export function leadingCoefficient({ x, y }: Curve, degree: number): number {
  const dot = (a: number[], b: number[]) => a.reduce((sum, it, index) => sum + it * b[index], 0);
  const basis: number[][] = [];
  for (let power = 0; power <= degree; power++) {
    const monomial = x.map((it) => it ** power);
    const orthogonal = basis.reduce((rest, lower) => {
      const share = dot(rest, lower) / dot(lower, lower);
      return rest.map((it, index) => it - share * lower[index]);
    }, monomial);
    basis.push(orthogonal);
  }
  return dot(y, basis[degree]) / dot(basis[degree], basis[degree]);
}

/** The numeric columns of a reference file, separated by commas or spaces. */
export function readColumns(name: string): number[][] | undefined {
  const path = referenceFile(name);
  if (!path) return undefined;
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    )
    .filter((row) => row.every(Number.isFinite));
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}
