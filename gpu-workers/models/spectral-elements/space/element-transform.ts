import { contract, contractTransposed, type Table } from './contraction.ts';
import type { StripSpace } from './strip-space.ts';

/** The derivatives that the equations use, as their orders along each axis. */
export const DERIVATIVES = {
  value: { t: 0, x: 0, y: 0 },
  t: { t: 1, x: 0, y: 0 },
  x: { t: 0, x: 1, y: 0 },
  y: { t: 0, x: 0, y: 1 },
  xx: { t: 0, x: 2, y: 0 },
  yy: { t: 0, x: 0, y: 2 },
} as const;

export type Derivative = keyof typeof DERIVATIVES;

/** A field's derivatives at one element's quadrature points. */
export type Jet = Record<Derivative, Float64Array>;

export function newJet(points: number): Jet {
  const entries = Object.keys(DERIVATIVES).map((name) => [name, new Float64Array(points)]);
  return Object.fromEntries(entries) as Jet;
}

interface Contraction {
  table: Table;
  input: Float64Array;
  output: Float64Array;
  count: number;
  /** A later contraction reads the same input, so the transpose adds to that one's result. */
  shared: boolean;
}

/**
 * Takes a field on one element to some of its derivatives at the quadrature points, by
 * contractions in t, x and y. Derivatives share the contractions that they have in common.
 */
export class ElementTransform {
  readonly jet: Jet;
  private readonly local: Float64Array;
  private readonly contractions: Contraction[] = [];

  constructor(
    private readonly space: StripSpace,
    derivatives: readonly Derivative[],
  ) {
    this.jet = newJet(space.points);
    this.local = new Float64Array(space.offsets.length);
    for (const derivative of derivatives) {
      const { t, x, y } = DERIVATIVES[derivative];
      const alongT = this.plan(space.tables.t[t], this.local);
      const alongX = this.plan(space.tables.x[x], alongT);
      this.jet[derivative] = this.plan(space.tables.y[y], alongX);
    }
  }

  /** Fills the jet. */
  evaluate(element: number, field: Float64Array): void {
    this.space.gather(element, field, this.local);
    for (const { table, input, output, count } of this.contractions) {
      contract(table, input, output, count);
    }
  }

  /** The transpose of `evaluate`: tests the jet against the basis, and adds that to the field. */
  integrate(element: number, field: Float64Array): void {
    for (let step = this.contractions.length - 1; step >= 0; step--) {
      const { table, input, output, count, shared } = this.contractions[step];
      contractTransposed(table, output, input, count, shared);
    }
    this.space.scatterAdd(element, this.local, field);
  }

  private plan(table: Table, input: Float64Array): Float64Array {
    const siblings = this.contractions.filter((it) => it.input === input);
    const planned = siblings.find((it) => it.table === table);
    if (planned) return planned.output;
    for (const sibling of siblings) sibling.shared = true;
    const count = input.length / table.columns;
    const output = new Float64Array(count * table.rows);
    this.contractions.push({ table, input, output, count, shared: false });
    return output;
  }
}
