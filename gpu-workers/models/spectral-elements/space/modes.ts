import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Axis, Wall } from './axis.ts';
import type { Table } from './contraction.ts';

/** The solutions of K v = λ M v on an axis's free degrees of freedom, by rising λ; vᵀM v = 1. */
export class Modes {
  readonly count: number;
  /** A column for each mode. Zeros fill the fixed rows and pad it to a square. */
  readonly vectors: Table;
  private readonly moments = new Map<string, Float64Array>();

  constructor(
    private readonly axis: Axis,
    wall: Wall,
  ) {
    const { dofs } = axis;
    const free = [...Array(dofs).keys()].filter((dof) => !axis.isFixed(dof, wall));
    const [mass, stiffness] = [0, 1].map((it) => assemble(axis, it).selection(free, free));
    // With M = L Lᵀ, the problem becomes the symmetric one for L⁻¹ K L⁻ᵀ.
    const reduce = inverse(new CholeskyDecomposition(mass).lowerTriangularMatrix);
    const expand = reduce.transpose();
    const { eigenvectorMatrix } = new EigenvalueDecomposition(reduce.mmul(stiffness).mmul(expand), {
      assumeSymmetric: true,
    });
    const vectors = expand.mmul(eigenvectorMatrix);
    const values = new Float64Array(dofs * dofs);
    free.forEach((dof, row) => values.set(vectors.getRow(row), dof * dofs));
    this.count = free.length;
    this.vectors = { rows: dofs, columns: dofs, values };
  }

  /** ∫ ∂ᵃv ∂ᵇv for each mode v. */
  moment(a: number, b: number): Float64Array {
    const key = `${a},${b}`;
    if (!this.moments.has(key)) this.moments.set(key, this.integrate(this.axis.gram(a, b)));
    return this.moments.get(key)!;
  }

  private integrate(gram: number[][]): Float64Array {
    const { dofs, elements, stride, shapes } = this.axis;
    const { values } = this.vectors;
    const sums = new Float64Array(this.count);
    for (let first = 0; first < elements * stride; first += stride) {
      for (let i = 0; i < shapes; i++) {
        for (let j = 0; j < shapes; j++) {
          const [left, right] = [(first + i) * dofs, (first + j) * dofs];
          for (let mode = 0; mode < sums.length; mode++) {
            sums[mode] += gram[i][j] * values[left + mode] * values[right + mode];
          }
        }
      }
    }
    return sums;
  }
}

function assemble(axis: Axis, derivative: number): Matrix {
  const gram = axis.gram(derivative, derivative);
  const matrix = new Matrix(axis.dofs, axis.dofs);
  for (let first = 0; first < axis.elements * axis.stride; first += axis.stride) {
    for (let i = 0; i < axis.shapes; i++) {
      for (let j = 0; j <= i; j++) {
        const sum = matrix.get(first + i, first + j) + gram[i][j];
        matrix.set(first + i, first + j, sum).set(first + j, first + i, sum);
      }
    }
  }
  return matrix;
}
