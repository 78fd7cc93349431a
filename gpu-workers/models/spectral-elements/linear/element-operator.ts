import type { System } from '../equations/system.ts';
import { ElementTransform } from '../space/element-transform.ts';
import type { StripSpace } from '../space/strip-space.ts';

/** About a millisecond of work on elements. */
const POINTS_PER_BATCH = 4096;

export function elementsPerBatch(space: StripSpace): number {
  return Math.ceil(POINTS_PER_BATCH / space.points);
}

/**
 * A system's linear operator L, and its transpose, on one element. The coefficients, ordered
 * [term][point], include the square roots of all weights, so that LᵀL is the least-squares matrix.
 */
export class ElementOperator {
  /** For each equation: what `apply` gives and `applyTransposed` takes. */
  readonly residuals: Float64Array[];
  private readonly transforms: ElementTransform[];
  private readonly links: {
    residual: Float64Array;
    derivative: Float64Array;
    /** No earlier term has this equation, or this derivative of this unknown. */
    opensResidual: boolean;
    opensDerivative: boolean;
  }[];

  constructor(space: StripSpace, { unknowns, terms }: System) {
    this.residuals = unknowns.map(() => new Float64Array(space.points));
    this.transforms = unknowns.map((_, unknown) => {
      const derivatives = terms.filter((it) => it.unknown === unknown).map((it) => it.derivative);
      return new ElementTransform(space, derivatives);
    });
    const residuals = terms.map((term) => this.residuals[term.equation]);
    const derivatives = terms.map((term) => this.transforms[term.unknown].jet[term.derivative]);
    this.links = terms.map((_, term) => ({
      residual: residuals[term],
      derivative: derivatives[term],
      opensResidual: residuals.indexOf(residuals[term]) === term,
      opensDerivative: derivatives.indexOf(derivatives[term]) === term,
    }));
  }

  /** The element's coefficients start at `offset`. */
  apply(element: number, fields: Float64Array[], coefficients: Float64Array, offset: number): void {
    const { transforms, links } = this;
    for (let i = 0; i < transforms.length; i++) transforms[i].evaluate(element, fields[i]);
    for (const { residual, derivative, opensResidual } of links) {
      weigh(residual, derivative, coefficients, offset, opensResidual);
      offset += residual.length;
    }
  }

  /** Adds to `fields`. */
  applyTransposed(
    element: number,
    fields: Float64Array[],
    coefficients: Float64Array,
    offset: number,
  ): void {
    const { transforms, links } = this;
    for (const { residual, derivative, opensDerivative } of links) {
      weigh(derivative, residual, coefficients, offset, opensDerivative);
      offset += residual.length;
    }
    for (let i = 0; i < transforms.length; i++) transforms[i].integrate(element, fields[i]);
  }
}

function weigh(
  target: Float64Array,
  source: Float64Array,
  factors: Float64Array,
  offset: number,
  overwrite: boolean,
): void {
  const { length } = target;
  if (overwrite) for (let i = 0; i < length; i++) target[i] = factors[(offset + i) | 0] * source[i];
  else for (let i = 0; i < length; i++) target[i] += factors[(offset + i) | 0] * source[i];
}
