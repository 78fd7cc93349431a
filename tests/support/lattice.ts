/** Plain float64 fields on a grid of unit cells. A field is a function of a cell, ghosts included. */
export class Lattice {
  cells;
  axes;
  points;

  constructor(cells) {
    this.cells = cells;
    this.axes = cells.map((_, axis) => axis);
    const [nx, ny] = cells;
    const count = cells.reduce((product, it) => product * it);
    this.points = Array.from({ length: count }, (_, index) =>
      [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))].slice(
        0,
        cells.length,
      ),
    );
  }

  /**
   * Extends values beyond the grid. Each axis has a rule: 'periodic', 'faces' (zero on faces 0 and
   * N), or a pair of walls that are each 'mirror' or the value on the wall.
   */
  extend(values, rules) {
    const field = (cell) => {
      const axis = cell.findIndex(
        (index, it) => index < (rules[it] === 'faces' ? 1 : 0) || index >= this.cells[it],
      );
      if (axis < 0) return values[cell.reduceRight((sum, it, a) => sum * this.cells[a] + it, 0)];
      const [index, count, rule] = [cell[axis], this.cells[axis], rules[axis]];
      const image = (position) => field(cell.with(axis, position));
      if (rule === 'periodic') return image((index + count) % count);
      if (rule === 'faces') {
        return index % count === 0 ? 0 : -image(index < 0 ? -index : 2 * count - index);
      }
      const mirror = image(index < 0 ? -1 - index : 2 * count - 1 - index);
      const wall = rule[index < 0 ? 0 : 1];
      return wall === 'mirror' ? mirror : 2 * wall - mirror;
    };
    return field;
  }

  tabulate(field) {
    return Float64Array.from(this.points, field);
  }

  sum(term) {
    return this.axes.reduce((total, axis) => total + term(axis), 0);
  }

  /** `flux(axis, cell)` passes through the cell's lower face. */
  divergence(flux) {
    return (cell) => this.sum((axis) => flux(axis, moved(cell, axis, 1)) - flux(axis, cell));
  }

  laplacian(field) {
    return this.divergence(gradient(field));
  }
}

export const moved = (cell, axis, distance) => cell.with(axis, cell[axis] + distance);
export const gradient = (field) => (axis, cell) => field(cell) - field(moved(cell, axis, -1));
export const onFace = (field) => (axis, cell) => (field(cell) + field(moved(cell, axis, -1))) / 2;

/** Solves a symmetric, semi-definite system by unpreconditioned conjugate gradients. */
export function solve(apply, rightSide) {
  const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
  let [solution, residual, direction] = [rightSide.map(() => 0), rightSide, rightSide];
  const target = 1e-20 * dot(rightSide, rightSide);
  for (let squared = dot(residual, residual); squared > target;) {
    const product = apply(direction);
    const alpha = squared / dot(direction, product);
    solution = solution.map((value, index) => value + alpha * direction[index]);
    residual = residual.map((value, index) => value - alpha * product[index]);
    const beta = dot(residual, residual) / squared;
    direction = residual.map((value, index) => value + beta * direction[index]);
    squared *= beta;
  }
  return solution;
}

export const withoutMean = (values) => {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return values.map((value) => value - mean);
};
