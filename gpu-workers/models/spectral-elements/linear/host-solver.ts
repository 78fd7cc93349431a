import { CONDITIONS, type System } from '../equations/system.ts';
import type { Pacer } from '../pacer.ts';
import { addScaled, dot, partsOf } from '../space/contraction.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { ElementOperator, elementsPerBatch } from './element-operator.ts';
import type { LinearSolver, Solution, SolveControl } from './linear-solver.ts';
import { isStartPlane, type Preconditioner } from './preconditioner.ts';

/** A system's vector, with views of its parts. */
interface Vector {
  all: Float64Array;
  fields: Float64Array[];
  planes: Float64Array[];
}

/** Conjugate gradients in float64, on the CPU. */
export class HostSolver implements LinearSolver {
  private readonly operator: ElementOperator;
  private readonly coefficients: Float64Array;
  private readonly inverse: Float64Array[];
  private readonly freePlanes: number[];
  private readonly vectors: Record<
    'correction' | 'residual' | 'preconditioned' | 'direction' | 'product' | 'modal',
    Vector
  >;

  constructor(
    private readonly space: StripSpace,
    private readonly system: System,
    private readonly preconditioner: Preconditioner,
  ) {
    const { unknowns, terms } = system;
    const planeCount = unknowns.length * space.t.dofs;
    const vector = (): Vector => {
      const all = new Float64Array(unknowns.length * space.fieldSize);
      return { all, fields: partsOf(all, unknowns.length), planes: partsOf(all, planeCount) };
    };
    this.operator = new ElementOperator(space, system);
    this.coefficients = new Float64Array(space.mesh.elementCount * terms.length * space.points);
    this.inverse = partsOf(preconditioner.inverse, planeCount * preconditioner.blockSize);
    this.freePlanes = [...Array(planeCount).keys()].filter(
      (plane) => !isStartPlane(this.unknownOf(plane), plane % space.t.dofs),
    );
    this.vectors = {
      correction: vector(),
      residual: vector(),
      preconditioned: vector(),
      direction: vector(),
      product: vector(),
      modal: vector(),
    };
  }

  setElement(element: number, coefficients: Float64Array): void {
    this.coefficients.set(coefficients, element * coefficients.length);
  }

  async solve(load: Float64Array, control: SolveControl): Promise<Solution> {
    const { tolerance, maxIterations, pacer } = control;
    const { correction, residual, preconditioned, direction, product } = this.vectors;
    correction.all.fill(0);
    residual.all.set(load);
    const initial = await this.precondition(pacer);
    direction.all.set(preconditioned.all);

    let [iterations, size, reduction] = [0, initial, initial === 0 ? 0 : 1];
    while (reduction > tolerance && iterations < maxIterations) {
      await this.multiply(pacer);
      const step = size / dot(direction.all, product.all);
      addScaled(correction.all, step, direction.all);
      addScaled(residual.all, -step, product.all);
      control.onDescent?.(step * size);
      const previous = size;
      size = await this.precondition(pacer);
      turn(direction.all, size / previous, preconditioned.all);
      reduction = Math.sqrt(Math.abs(size / initial));
      iterations++;
      control.onProgress?.(reduction);
    }
    return { correction: correction.all, iterations, reduction };
  }

  dispose(): void {
    // All of its memory is the garbage collector's.
  }

  /** product = LᵀL direction, element by element. */
  private multiply(pacer: Pacer): Promise<void> {
    const { space, operator, coefficients } = this;
    const { direction, product } = this.vectors;
    const perElement = this.system.terms.length * space.points;
    product.all.fill(0);
    return pacer.each(space.mesh.elementCount, elementsPerBatch(space), (element) => {
      operator.apply(element, direction.fields, coefficients, element * perElement);
      operator.applyTransposed(element, product.fields, coefficients, element * perElement);
    });
  }

  /** Preconditions the residual, and returns the product of the two. */
  private async precondition(pacer: Pacer): Promise<number> {
    const { mesh } = this.space;
    const { residual, preconditioned, modal } = this.vectors;
    const { isModal } = this.preconditioner;
    const wallOf = (plane: number) => CONDITIONS[this.unknownOf(plane)].wall;
    for (const plane of isModal ? this.freePlanes : []) {
      mesh.toModes(wallOf(plane), residual.planes[plane], modal.planes[plane]);
      await pacer.breathe();
    }
    for (const plane of this.freePlanes) {
      const output = preconditioned.planes[plane];
      this.applyBlockRow(plane, isModal ? modal : residual, output);
      if (isModal) mesh.fromModes(wallOf(plane), output, output);
      await pacer.breathe();
    }
    return dot(residual.all, preconditioned.all);
  }

  private applyBlockRow(plane: number, input: Vector, output: Float64Array): void {
    const { blockSize } = this.preconditioner;
    const first = plane - (plane % blockSize);
    output.fill(0);
    for (let column = 0; column < blockSize; column++) {
      const entries = this.inverse[plane * blockSize + column];
      const values = input.planes[first + column];
      for (let i = 0; i < output.length; i++) output[i] += entries[i] * values[i];
    }
  }

  private unknownOf(plane: number) {
    return this.system.unknowns[Math.floor(plane / this.space.t.dofs)];
  }
}

/** direction = towards + keep · direction */
function turn(direction: Float64Array, keep: number, towards: Float64Array): void {
  for (let i = 0; i < direction.length; i++) direction[i] = towards[i] + keep * direction[i];
}
