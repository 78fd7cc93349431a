import { tableOf, type Table } from './contraction.ts';
import { gaussRule, type Rule } from './quadrature.ts';
import { shapesAt } from './shapes.ts';

/** Which degree of freedom a field has fixed at both ends of an axis. */
export type Wall = 'value' | 'slope' | 'free';

/** Equal elements along one direction. Neighbours share the value and slope at their vertex. */
export class Axis {
  readonly shapes: number;
  /** Element e starts at degree of freedom e · stride. */
  readonly stride: number;
  readonly dofs: number;
  readonly elementSize: number;

  constructor(
    readonly min: number,
    readonly max: number,
    readonly elements: number,
    readonly order: number,
  ) {
    this.shapes = order + 1;
    this.stride = order - 1;
    this.dofs = this.stride * elements + 2;
    this.elementSize = (max - min) / elements;
  }

  isFixed(dof: number, wall: Wall): boolean {
    const first = wall === 'value' ? 0 : 1;
    return wall !== 'free' && (dof === first || dof === this.dofs - 2 + first);
  }

  position(element: number, xi: number): number {
    return this.min + (element + (xi + 1) / 2) * this.elementSize;
  }

  /** A rule's weights on one element. */
  weights(rule: Rule): number[] {
    return rule.weights.map((weight) => (weight * this.elementSize) / 2);
  }

  /** One element's shapes, or their physical derivatives: a row for each reference point. */
  table(points: number[], derivative: number): Table {
    return tableOf(points.map((xi) => this.shapeValues(xi, derivative)));
  }

  /** The whole axis's basis, or its derivative: a row for each position. */
  sampler(positions: number[], derivative: number): Table {
    const values = new Float64Array(positions.length * this.dofs);
    positions.forEach((position, row) => {
      const along = (position - this.min) / this.elementSize;
      const element = Math.min(Math.floor(along), this.elements - 1);
      const shapes = this.shapeValues(2 * (along - element) - 1, derivative);
      values.set(shapes, row * this.dofs + element * this.stride);
    });
    return { rows: positions.length, columns: this.dofs, values };
  }

  /** ∫ ∂ᵃφᵢ ∂ᵇφⱼ over one element. */
  gram(a: number, b: number): number[][] {
    const rule = gaussRule(this.shapes);
    const weights = this.weights(rule);
    const [left, right] = [a, b].map((it) => rule.points.map((xi) => this.shapeValues(xi, it)));
    return left[0].map((_, i) =>
      right[0].map((_, j) =>
        weights.reduce((sum, weight, point) => sum + weight * left[point][i] * right[point][j], 0),
      ),
    );
  }

  private shapeValues(xi: number, derivative: number): number[] {
    const scale = (2 / this.elementSize) ** derivative;
    return shapesAt(this.order, xi, derivative).map((value) => value * scale);
  }
}
