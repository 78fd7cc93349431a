import type { Axis, Wall } from './axis.ts';
import { contract, contractTransposed, dot, partsOf, type Table } from './contraction.ts';
import type { Mesh } from './mesh.ts';
import { gaussRule } from './quadrature.ts';

export type PlaneFunction = (x: number, y: number, point: number) => number;

/** A tensor product of positions, ordered [y][x], at which planes are evaluated. */
export class Lattice {
  private readonly samplers: { x: Table[]; y: Table[] } = { x: [], y: [] };

  constructor(
    readonly mesh: Mesh,
    readonly x: number[],
    readonly y: number[],
  ) {}

  /** A plane's values, or those of its derivative of order `dx` in x and `dy` in y. */
  evaluate(plane: Float64Array, dx = 0, dy = 0): Float64Array {
    const halfway = new Float64Array(this.x.length * this.mesh.y.dofs);
    const values = new Float64Array(this.x.length * this.y.length);
    contract(this.sampler('x', dx), plane, halfway, this.mesh.y.dofs);
    contract(this.sampler('y', dy), halfway, values, this.x.length);
    return values;
  }

  tabulate(value: PlaneFunction): Float64Array {
    const values = new Float64Array(this.x.length * this.y.length);
    let point = 0;
    for (const y of this.y) for (const x of this.x) values[point] = value(x, y, point++);
    return values;
  }

  protected sampler(axis: 'x' | 'y', derivative: number): Table {
    return (this.samplers[axis][derivative] ??= this.mesh[axis].sampler(this[axis], derivative));
  }
}

/** Gauss points in every element, for integrals and projections. */
export class GaussLattice extends Lattice {
  private readonly weights: Float64Array;
  private readonly elementWeights: Record<'x' | 'y', number[]>;

  constructor(mesh: Mesh) {
    // Enough for the quartic energy and for profiles thinner than an element.
    const rule = gaussRule(2 * mesh.x.order + 1);
    const positions = (axis: Axis) =>
      [...Array(axis.elements).keys()].flatMap((element) =>
        rule.points.map((xi) => axis.position(element, xi)),
      );
    super(mesh, positions(mesh.x), positions(mesh.y));
    const [alongX, alongY] = [mesh.x.weights(rule), mesh.y.weights(rule)];
    const { length: count } = rule.points;
    this.elementWeights = { x: alongX, y: alongY };
    this.weights = this.tabulate(
      (_x, _y, point) => alongX[point % count] * alongY[Math.floor(point / this.x.length) % count],
    );
  }

  integrate(value: PlaneFunction): number {
    return dot(this.tabulate(value), this.weights);
  }

  mean(values: Float64Array): number {
    return dot(values, this.weights) / this.mesh.area;
  }

  /** The L² projection onto planes that are zero where the wall fixes them. */
  project(wall: Wall, value: PlaneFunction): Float64Array {
    const { mesh } = this;
    const weighted = this.tabulate((x, y, point) => value(x, y, point) * this.weights[point]);
    const halfway = new Float64Array(this.x.length * mesh.y.dofs);
    const plane = mesh.newPlane();
    contractTransposed(this.sampler('y', 0), weighted, halfway, this.x.length);
    contractTransposed(this.sampler('x', 0), halfway, plane, mesh.y.dofs);
    // The modes are orthonormal, so the way there and back inverts the mass matrix.
    mesh.toModes(wall, plane, plane);
    mesh.fromModes(wall, plane, plane);
    return plane;
  }

  /** A plane that holds only wall values: exact in the corners, and L² projections between. */
  projectWalls(value: (x: number, y: number) => number): Float64Array {
    const { x, y } = this.mesh;
    const plane = this.mesh.newPlane();
    const ends = (axis: Axis) => [
      [0, axis.min],
      [axis.dofs - 2, axis.max],
    ];
    for (const [row, height] of ends(y)) {
      const wall = this.projectLine('x', (position) => value(position, height));
      plane.set(wall, row * x.dofs);
    }
    for (const [column, side] of ends(x)) {
      const wall = this.projectLine('y', (position) => value(side, position));
      wall.forEach((coefficient, row) => (plane[row * x.dofs + column] = coefficient));
    }
    return plane;
  }

  private projectLine(along: 'x' | 'y', value: (position: number) => number): Float64Array {
    const { dofs, min, max } = this.mesh[along];
    const [positions, weights] = [this[along], this.elementWeights[along]];
    const [line, load, amplitudes] = partsOf(new Float64Array(3 * dofs), 3);
    const { vectors } = this.mesh.modes.value[along];
    line[0] = value(min);
    line[dofs - 2] = value(max);
    const ends = new Float64Array(positions.length);
    contract(this.sampler(along, 0), line, ends, 1);
    const rest = ends.map((it, i) => (value(positions[i]) - it) * weights[i % weights.length]);
    contractTransposed(this.sampler(along, 0), rest, load, 1);
    contractTransposed(vectors, load, amplitudes, 1);
    contract(vectors, amplitudes, load, 1);
    return line.map((it, dof) => it + load[dof]);
  }
}

/** The centres of `counts` equal cells, or their corners. */
export function uniformLattice(mesh: Mesh, counts: number[], at: 'centres' | 'corners'): Lattice {
  const [x, y] = [mesh.x, mesh.y].map(({ min, max }, axis) => {
    const [extra, shift] = at === 'corners' ? [1, 0] : [0, 0.5];
    const spacing = (max - min) / counts[axis];
    return Array.from({ length: counts[axis] + extra }, (_, i) => min + (i + shift) * spacing);
  });
  return new Lattice(mesh, x, y);
}
