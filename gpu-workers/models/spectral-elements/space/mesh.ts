import { setImmediate } from 'node:timers/promises';
import type { GridSpec } from '../../../../domain/spec/grid.ts';
import { Axis, type Wall } from './axis.ts';
import { contract, contractTransposed } from './contraction.ts';
import { Modes } from './modes.ts';

const WALLS = ['value', 'slope', 'free'] as const;

/** The elements in space. A "plane" is one function on them: its coefficients, ordered [y][x]. */
export class Mesh {
  readonly planeSize: number;
  readonly elementCount: number;
  readonly area: number;
  private readonly halfway: Float64Array;

  private constructor(
    readonly x: Axis,
    readonly y: Axis,
    readonly modes: Record<Wall, { x: Modes; y: Modes }>,
  ) {
    this.planeSize = x.dofs * y.dofs;
    this.elementCount = x.elements * y.elements;
    this.area = (x.max - x.min) * (y.max - y.min);
    this.halfway = this.newPlane();
  }

  static async create({ cells, min, max }: GridSpec, order: number): Promise<Mesh> {
    const [x, y] = cells.map((count, axis) => new Axis(min[axis], max[axis], count, order));
    // The eigenproblems of a large mesh take a while, so the event loop runs between them.
    const modesOf = (axis: Axis, wall: Wall) => setImmediate().then(() => new Modes(axis, wall));
    const modes = {} as Mesh['modes'];
    for (const wall of WALLS)
      modes[wall] = { x: await modesOf(x, wall), y: await modesOf(y, wall) };
    return new Mesh(x, y, modes);
  }

  newPlane(): Float64Array {
    return new Float64Array(this.planeSize);
  }

  isFixed(dof: number, wall: Wall): boolean {
    const { x, y } = this;
    return x.isFixed(dof % x.dofs, wall) || y.isFixed(Math.floor(dof / x.dofs), wall);
  }

  /** From integrals against the basis to integrals against the modes. */
  toModes(wall: Wall, load: Float64Array, output: Float64Array): void {
    contractTransposed(this.modes[wall].y.vectors, load, this.halfway, this.x.dofs);
    contractTransposed(this.modes[wall].x.vectors, this.halfway, output, this.y.dofs);
  }

  /** From the modes' amplitudes to a plane, which is zero where the wall fixes it. */
  fromModes(wall: Wall, amplitudes: Float64Array, output: Float64Array): void {
    contract(this.modes[wall].x.vectors, amplitudes, this.halfway, this.y.dofs);
    contract(this.modes[wall].y.vectors, this.halfway, output, this.x.dofs);
  }
}
