import { CONDITIONS, type System } from '../equations/system.ts';
import type { Pacer } from '../pacer.ts';
import type { Wall } from '../space/axis.ts';
import { addScaled, dot } from '../space/contraction.ts';
import { DERIVATIVES } from '../space/element-transform.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { isStartPlane, termPairs, type Preconditioner } from './preconditioner.ts';

/** Unknowns that share a block. They have the same walls, and so the same modes. */
interface Group {
  wall: Wall;
  /** The planes that are not fixed, by their index in the system's vector. */
  planes: number[];
  pairs: Pair[];
}

/** Two terms of one equation, and what their product adds to the block of each pair of modes. */
interface Pair {
  first: number;
  second: number;
  /** The integral of the two coefficients' product over the strip. */
  integral: number;
  /** Over the group's planes. */
  timeMatrix: Float64Array;
  moments: { x: Float64Array; y: Float64Array };
}

/**
 * LᵀL with each product of coefficients replaced by its mean. In the modes of the two axes that
 * is nearly block diagonal, with one small block in time for each pair of modes.
 */
export class FastDiagonalisation implements Preconditioner {
  readonly isModal = true;
  readonly blockSize: number;
  readonly inverse: Float64Array;
  private readonly groups: Group[] = [];
  private readonly pairs: Pair[];

  constructor(
    private readonly space: StripSpace,
    system: System,
  ) {
    const { unknowns, coupled } = system;
    this.blockSize = coupled * space.t.dofs;
    this.inverse = new Float64Array(unknowns.length * space.fieldSize * this.blockSize);
    for (let first = 0; first < unknowns.length; first += coupled) {
      this.groups.push(groupOf(space, system, first));
    }
    this.pairs = this.groups.flatMap((group) => group.pairs);
  }

  reset(): void {
    for (const pair of this.pairs) pair.integral = 0;
  }

  addElement(_element: number, coefficients: Float64Array[]): void {
    for (const pair of this.pairs) {
      pair.integral += dot(coefficients[pair.first], coefficients[pair.second]);
    }
  }

  async invert(pacer: Pacer): Promise<void> {
    for (const group of this.groups) {
      const { count } = this.space.mesh.modes[group.wall].y;
      await pacer.each(count, 1, (row) => this.invertRow(group, row));
    }
  }

  private invertRow({ wall, planes, pairs }: Group, row: number): void {
    const { mesh } = this.space;
    const { length: size } = planes;
    // Pairs with the same derivatives in x vary alike along the row, so they are summed once.
    const parts = new Map<Float64Array, Float64Array>();
    for (const { integral, timeMatrix, moments } of pairs) {
      const part = parts.get(moments.x) ?? new Float64Array(size * size);
      addScaled(part, (integral / mesh.area) * moments.y[row], timeMatrix);
      parts.set(moments.x, part);
    }
    const block = new Float64Array(size * size);
    // Leaving out the constant mode of a field without walls fixes the pressure's gauge.
    const firstColumn = wall === 'free' && row === 0 ? 1 : 0;
    for (let column = firstColumn; column < mesh.modes[wall].x.count; column++) {
      block.fill(0);
      parts.forEach((part, moments) => addScaled(block, moments[column], part));
      invertPositiveDefinite(block, size);
      const mode = row * mesh.x.dofs + column;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          const entry = planes[i] * this.blockSize + (planes[j] % this.blockSize);
          this.inverse[entry * mesh.planeSize + mode] = block[i * size + j];
        }
      }
    }
  }
}

function groupOf({ mesh, t }: StripSpace, system: System, firstUnknown: number): Group {
  const { unknowns, coupled, terms } = system;
  const { wall } = CONDITIONS[unknowns[firstUnknown]];
  const unknownOf = (plane: number) => Math.floor(plane / t.dofs);
  const planes = [...Array(coupled * t.dofs).keys()]
    .map((plane) => firstUnknown * t.dofs + plane)
    .filter((plane) => !isStartPlane(unknowns[unknownOf(plane)], plane % t.dofs));

  const pairs = termPairs(system).flatMap(([first, second]): Pair[] => {
    const [left, right] = [terms[first], terms[second]];
    const [a, b] = [DERIVATIVES[left.derivative], DERIVATIVES[right.derivative]];
    const isOwn = [left, right].every((it) => it.unknown - (it.unknown % coupled) === firstUnknown);
    // A product of odd order in x or y has next to nothing on the modes' diagonal.
    if (!isOwn || (a.x + b.x) % 2 === 1 || (a.y + b.y) % 2 === 1) return [];
    const gram = t.gram(a.t, b.t);
    const entry = (i: number, j: number) =>
      unknownOf(i) === left.unknown && unknownOf(j) === right.unknown
        ? gram[i % t.dofs][j % t.dofs]
        : 0;
    const timeMatrix = Float64Array.from(
      planes.flatMap((i) => planes.map((j) => entry(i, j) + (first === second ? 0 : entry(j, i)))),
    );
    const { x, y } = mesh.modes[wall];
    const moments = { x: x.moment(a.x, b.x), y: y.moment(a.y, b.y) };
    return [{ first, second, integral: 0, timeMatrix, moments }];
  });
  return { wall, planes, pairs };
}

/** Gauss–Jordan elimination in place. A positive definite matrix needs no pivoting. */
function invertPositiveDefinite(matrix: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) {
    const pivotRow = k * size;
    const scale = 1 / matrix[pivotRow + k];
    matrix[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) matrix[pivotRow + j] *= scale;
    for (let row = 0; row < size * size; row += size) {
      if (row === pivotRow) continue;
      const factor = matrix[row + k];
      matrix[row + k] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
}
