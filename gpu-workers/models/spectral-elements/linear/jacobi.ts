import { CONDITIONS, type System } from '../equations/system.ts';
import type { Pacer } from '../pacer.ts';
import { contractTransposed, partsOf, type Table } from '../space/contraction.ts';
import { DERIVATIVES } from '../space/element-transform.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { isStartPlane, termPairs, type Preconditioner } from './preconditioner.ts';

/** The diagonal of LᵀL, as in the paper. */
export class Jacobi implements Preconditioner {
  readonly isModal = false;
  readonly blockSize = 1;
  /** Holds the diagonal itself until `invert`. */
  readonly inverse: Float64Array;
  private readonly fields: Float64Array[];
  /** Each with the products of its two terms' shapes along y, x and t. */
  private readonly pairs: { first: number; second: number; products: Table[] }[];
  private readonly scratch: Float64Array[];

  constructor(
    private readonly space: StripSpace,
    private readonly system: System,
  ) {
    const { unknowns, terms } = system;
    this.inverse = new Float64Array(unknowns.length * space.fieldSize);
    this.fields = partsOf(this.inverse, unknowns.length);
    this.scratch = partsOf(new Float64Array(2 * space.points), 2);
    this.pairs = termPairs(system)
      .filter(([first, second]) => terms[first].unknown === terms[second].unknown)
      .map(([first, second]) => {
        const products = (['y', 'x', 't'] as const).map((axis) => {
          const [a, b] = [first, second].map(
            (term) => space.tables[axis][DERIVATIVES[terms[term].derivative][axis]],
          );
          return { ...a, values: a.values.map((value, i) => value * b.values[i]) };
        });
        return { first, second, products };
      });
  }

  reset(): void {
    this.inverse.fill(0);
  }

  addElement(element: number, coefficients: Float64Array[]): void {
    for (const { first, second, products } of this.pairs) {
      let [input, output] = this.scratch;
      let size = input.length;
      const copies = first === second ? 1 : 2;
      const [a, b] = [coefficients[first], coefficients[second]];
      for (let i = 0; i < size; i++) input[i] = copies * a[i] * b[i];
      for (const table of products) {
        contractTransposed(table, input, output, size / table.rows);
        size = (size / table.rows) * table.columns;
        [input, output] = [output, input];
      }
      this.space.scatterAdd(element, input, this.fields[this.system.terms[first].unknown]);
    }
  }

  async invert(pacer: Pacer): Promise<void> {
    const { mesh, t } = this.space;
    for (const [unknown, name] of this.system.unknowns.entries()) {
      partsOf(this.fields[unknown], t.dofs).forEach((plane, shape) => {
        for (let dof = 0; dof < plane.length; dof++) {
          const isFixed = isStartPlane(name, shape) || mesh.isFixed(dof, CONDITIONS[name].wall);
          plane[dof] = isFixed ? 0 : 1 / plane[dof];
        }
      });
      await pacer.breathe();
    }
  }
}
