import {
  quadraturePoints,
  type Quadrature,
} from '../../../../domain/models/spectral-elements/sizes.ts';
import { Axis } from './axis.ts';
import type { Table } from './contraction.ts';
import type { Mesh } from './mesh.ts';
import { gaussRule, lobattoRule, type Rule } from './quadrature.ts';

/**
 * The mesh times one element in time. Time runs from 0 to 1 over any strip, so that nothing here
 * depends on Δt. A field's coefficients are ordered [t][y][x]; within an element, coefficients and
 * quadrature points are ordered [y][x][t].
 */
export class StripSpace {
  readonly t: Axis;
  readonly rules: { space: Rule; time: Rule };
  /** The shapes at the quadrature points, for each order of derivative. */
  readonly tables: Record<'t' | 'x' | 'y', Table[]>;
  readonly fieldSize: number;
  /** Quadrature points in one element. */
  readonly points: number;
  readonly pointWeights: Float64Array;
  /** Where an element's coefficients lie in a field, from the element's origin. */
  readonly offsets: Int32Array;

  constructor(
    readonly mesh: Mesh,
    timeOrder: number,
    quadrature: Quadrature,
  ) {
    const { x, y, planeSize } = mesh;
    const t = (this.t = new Axis(0, 1, 1, timeOrder));
    const counts = quadraturePoints(quadrature, x.order, timeOrder);
    const ruleOf = quadrature === 'gauss' ? gaussRule : lobattoRule;
    const [space, time] = [ruleOf(counts.space), ruleOf(counts.time)];
    const tables = (axis: Axis, rule: Rule) => [0, 1, 2].map((it) => axis.table(rule.points, it));
    const steps = (axis: Axis, step: number) => [...Array(axis.shapes).keys()].map((i) => i * step);
    this.rules = { space, time };
    this.tables = { t: tables(t, time), x: tables(x, space), y: tables(y, space) };
    this.fieldSize = t.dofs * planeSize;
    this.points = counts.space ** 2 * counts.time;
    this.pointWeights = Float64Array.from(
      outer([y.weights(space), x.weights(space), t.weights(time)], (a, b) => a * b),
    );
    this.offsets = Int32Array.from(
      outer([steps(y, x.dofs), steps(x, 1), steps(t, planeSize)], (a, b) => a + b),
    );
  }

  /** The index of an element's first coefficient in a field. Elements are ordered [y][x]. */
  origin(element: number): number {
    const { x, y } = this.mesh;
    return Math.floor(element / x.elements) * y.stride * x.dofs + (element % x.elements) * x.stride;
  }

  gather(element: number, field: Float64Array, local: Float64Array): void {
    const { offsets } = this;
    const origin = this.origin(element);
    for (let i = 0; i < offsets.length; i++) local[i] = field[origin + offsets[i]];
  }

  scatterAdd(element: number, local: Float64Array, field: Float64Array): void {
    const { offsets } = this;
    const origin = this.origin(element);
    for (let i = 0; i < offsets.length; i++) field[origin + offsets[i]] += local[i];
  }
}

function outer(lists: number[][], combine: (a: number, b: number) => number): number[] {
  return lists.reduce((slow, fast) => slow.flatMap((a) => fast.map((b) => combine(a, b))));
}
