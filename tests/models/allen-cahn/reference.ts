// The scheme in plain float64, cell by cell, as the kernels must reproduce it.
import { initialPhi, resolveSetup } from '../../../domain/models/allen-cahn/setup.ts';
import { cellCentre } from '../../../domain/spec/grid.ts';

const MOBILITY = {
  constant: () => 1,
  standard: (phi) => 1 - phi * phi,
  nonstandard: (phi) => phi * phi,
  none: () => 0,
};
const UPWIND = {
  upwind1: [0, 0, -1, 1, 0, 0],
  upwind5: [-2, 15, -60, 20, 30, -3].map((it) => it / 60),
};

const sum = (values) => values.reduce((a, b) => a + b, 0);

export function referenceRun(spec, steps) {
  const setup = resolveSetup(spec);
  const { grid, params, periodic, velocity } = setup;
  const { h, cells } = grid;
  const axes = [0, 1, 2].slice(0, grid.dimensions);
  const corners = Array.from({ length: 2 ** axes.length }, (_, bits) =>
    [0, 1, 2].map((axis) => (bits >> axis) & 1),
  );
  const allCells = Array.from({ length: grid.cellCount }, (_, n) => [
    n % cells[0],
    Math.floor(n / cells[0]) % cells[1],
    Math.floor(n / (cells[0] * cells[1])),
  ]);

  function fold(index, axis) {
    const count = cells[axis];
    if (periodic[axis]) return (index + count) % count;
    return index < 0 ? -1 - index : index >= count ? 2 * count - 1 - index : index;
  }

  function rate(phi, cell, time) {
    const at = ([i, j, k]) =>
      phi[
        (fold(cell[2] + k, 2) * cells[1] + fold(cell[1] + j, 1)) * cells[0] + fold(cell[0] + i, 0)
      ];
    const along = (axis, offset) => at([0, 1, 2].map((it) => (it === axis ? offset : 0)));
    // The mean difference across an axis, of values at the corners of a cube.
    const across = (axis, values) =>
      sum(values.map((value, n) => (corners[n][axis] ? value : -value))) / (corners.length / 2);
    const value = at([0, 0, 0]);

    let bracket = (value - value ** 3) / params.epsilon ** 2;
    for (const axis of axes) bracket += (along(axis, 1) + along(axis, -1) - 2 * value) / h ** 2;
    if (params.antiCurvature) {
      const gradients = corners.map((vertex) => {
        const around = corners.map((corner) =>
          at(corner.map((it, axis) => (axis in axes ? it + vertex[axis] - 1 : 0))),
        );
        return axes.map((axis) => across(axis, around));
      });
      const normals = gradients.map((g) =>
        g.map((it) => it / Math.sqrt(Math.hypot(...g) ** 2 + 1e-20)),
      );
      const curvature = sum(
        axes.map((axis) =>
          across(
            axis,
            normals.map((normal) => normal[axis]),
          ),
        ),
      );
      const steepness = Math.hypot(
        ...axes.map((axis) => sum(gradients.map((g) => g[axis])) / corners.length),
      );
      bracket -= (steepness * curvature) / h ** 2;
    }

    const position = cell.map((index, axis) => cellCentre(grid, axis, index));
    const advection = velocity.map((component, axis) => {
      const speed = component
        ? component.pattern(...position, time) * component.amplitude(time)
        : 0;
      const side = speed > 0 ? 1 : -1;
      return (
        (Math.abs(speed) *
          sum(UPWIND[params.advection].map((weight, n) => weight * along(axis, side * (n - 3))))) /
        h
      );
    });
    return params.mobilityScale * MOBILITY[params.mobility](value) * bracket - sum(advection);
  }

  let phi = Array.from(initialPhi(spec, setup));
  const mass = sum(phi);
  for (let step = 0; step < steps; step++) {
    const start = phi;
    for (const share of params.integrator === 'rk3' ? [0, 3 / 4, 1 / 3] : [0]) {
      const stage = phi;
      const euler = allCells.map(
        (cell, n) => stage[n] + params.dt * rate(stage, cell, (step + 0.5) * params.dt),
      );
      phi = euler.map((value, n) => share * start[n] + (1 - share) * value);
    }
    if (!params.conserveMass) continue;
    const weights = phi.map((value) => Math.abs(1 - value * value) / 2);
    const beta = (mass - sum(phi)) / sum(weights);
    phi = phi.map((value, n) => value + beta * weights[n]);
  }
  return phi;
}
