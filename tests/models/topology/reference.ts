// The model in plain float64 with dense solves, for tiny grids. It shares no code with the kernels.
import { topologyParams } from '../../../domain/models/topology/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';

function solveDense(rows) {
  const size = rows.length;
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column; row < size; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[pivot][column])) pivot = row;
    }
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    for (let row = 0; row < size; row++) {
      const factor = rows[row][column] / rows[column][column];
      if (row === column || factor === 0) continue;
      for (let at = column; at <= size; at++) rows[row][at] -= factor * rows[column][at];
    }
  }
  return rows.map((row, index) => row[size] / row[index]);
}

const emptySystem = (size) => Array.from({ length: size }, () => new Float64Array(size + 1));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const shifted = (cell, axis, by) => cell.with(axis, cell[axis] + by);
const SIDES = [-1, 1];

/** For a spec whose ports are uniform and cover whole sides, so that they amount to `through`. */
export function referenceModel(spec, { force, through }) {
  const params = topologyParams(spec);
  const { h, cellVolume, cellCount, volume, cells: counts } = resolveGrid(spec.grid);
  const axes = spec.grid.cells.map((_, axis) => axis);
  const cells = Array.from({ length: cellCount }, (_, at) => [
    at % counts[0],
    Math.floor(at / counts[0]) % counts[1],
    Math.floor(at / (counts[0] * counts[1])),
  ]);
  const isInside = (cell) => cell.every((it, axis) => it >= 0 && it < counts[axis]);
  const index = (cell) => {
    const [i, j, k] = cell.map((it, axis) => Math.min(Math.max(it, 0), counts[axis] - 1));
    return (k * counts[1] + j) * counts[0] + i;
  };
  const neighbours = (cell) =>
    axes.flatMap((axis) => SIDES.map((side) => index(shifted(cell, axis, side))));
  const blend = (name, phase) =>
    params[`${name}Solid`] * (1 - phase) + params[`${name}Fluid`] * phase;
  const q = params.convexity;
  const isConvex = params.interpolation === 'convex';
  const alpha = (phase) => params.alphaMax * (1 - phase) * (isConvex ? q / (q + phase) : 1);
  const derivative = (law, at) => (law(at + 1e-6) - law(at - 1e-6)) / 2e-6;

  const faces = cells.flatMap((cell) =>
    axes.filter((axis) => cell[axis] > 0).map((axis) => ({ cell, axis })),
  );
  const faceNumbers = new Map(faces.map(({ cell, axis }, number) => [`${cell}/${axis}`, number]));
  const faceNumber = (cell, axis) => faceNumbers.get(`${cell}/${axis}`);
  const wallVelocity = (cell, axis) => {
    const isOnPort = axis === 0 && isInside(cell.with(0, 0));
    return spec.stream[axis] + (isOnPort ? through : 0);
  };

  /** The velocity on any low face, and the pressure about its mean. */
  function flow(phi) {
    const rows = emptySystem(faces.length + cellCount);
    const add = (row, cell, axis, amount) => {
      const column = faceNumber(cell, axis);
      if (column === undefined) row[rows.length] -= amount * wallVelocity(cell, axis);
      else row[column] += amount;
    };
    const viscosity = (...around) =>
      sum(around.map((it) => blend('viscosity', phi[index(it)]))) / around.length;
    faces.forEach(({ cell, axis }, number) => {
      const [row, behind] = [rows[number], shifted(cell, axis, -1)];
      row[number] += (alpha(phi[index(cell)]) + alpha(phi[index(behind)])) / 2;
      row[faces.length + index(cell)] += 1 / h;
      row[faces.length + index(behind)] -= 1 / h;
      row[rows.length] += force[axis];
      for (const towards of axes) {
        for (const side of SIDES) {
          const next = shifted(cell, towards, side);
          const link =
            towards === axis
              ? viscosity(side > 0 ? cell : behind)
              : viscosity(cell, behind, next, shifted(behind, towards, side)) *
                (isInside(next) ? 1 : 2);
          row[number] += link / h ** 2;
          add(row, next, axis, -link / h ** 2);
        }
      }
    });
    cells.forEach((cell, at) => {
      const row = rows[faces.length + at];
      if (at === 0) return row.fill(1, faces.length, rows.length);
      for (const axis of axes) {
        add(row, shifted(cell, axis, 1), axis, 1);
        add(row, cell, axis, -1);
      }
    });
    const solution = solveDense(rows);
    const velocity = (cell, axis) => solution[faceNumber(cell, axis)] ?? wallVelocity(cell, axis);
    return { velocity, pressure: solution.slice(faces.length) };
  }

  const bothFaces = (velocity, cell, axis) =>
    [cell, shifted(cell, axis, 1)].map((it) => velocity(it, axis));
  const speedSquared = (velocity, cell) =>
    sum(axes.flatMap((axis) => bothFaces(velocity, cell, axis)).map((it) => it ** 2)) / 2;

  function strainSquared(velocity, cell) {
    let total = 0;
    for (const axis of axes) {
      const [low, high] = bothFaces(velocity, cell, axis);
      total += (high - low) ** 2;
      for (const towards of axes.filter((it) => it !== axis)) {
        for (const beside of SIDES.map((side) => shifted(cell, towards, side))) {
          const [a, b] = bothFaces(velocity, beside, axis);
          total += ((a - low) ** 2 + (b - high) ** 2) * (isInside(beside) ? 1 / 4 : 1);
        }
      }
    }
    return total / h ** 2;
  }

  const power = (phi, velocity) =>
    (cellVolume / 2) *
    sum(
      cells.map(
        (cell, at) =>
          blend('viscosity', phi[at]) * strainSquared(velocity, cell) +
          alpha(phi[at]) * speedSquared(velocity, cell),
      ),
    );

  function designStep(phi, earlier, velocity) {
    const { gamma, epsilon, xi, beta, dt, volumeFraction } = params;
    const theta = isConvex ? 1 : 0.5;
    const volumeTheta = phi === earlier ? 1 : theta;
    const stiffness = (gamma * epsilon) / h ** 2;
    const system = cells.map((cell, at) => {
      const lead = isConvex ? phi[at] : (3 * phi[at] - earlier[at]) / 2;
      const b = (-derivative(alpha, phi[at]) * speedSquared(velocity, cell)) / 2;
      const viscous =
        ((params.viscositySolid - params.viscosityFluid) * strainSquared(velocity, cell)) / 2;
      const well = derivative((it) => (it * (1 - it)) ** 2 / 4, lead) + xi * (phi[at] - lead);
      const laplacian = sum(neighbours(cell).map((it) => phi[it] - phi[at]));
      const implicit = theta * ((gamma * xi) / epsilon + 2 * axes.length * stiffness);
      const diagonal = 1 / dt + implicit + (isConvex ? b / (q + phi[at]) : 0);
      return { g: b + viscous + stiffness * laplacian - (gamma / epsilon) * well, diagonal };
    });
    let change = phi.map(() => 0);
    for (let sweep = 0; sweep < 4; sweep++) {
      const pull = cells.map(
        (cell, at) =>
          system[at].g + theta * stiffness * sum(neighbours(cell).map((it) => change[it])),
      );
      let [low, high] = [-1e6, 1e6];
      while (high - low > 1e-9) {
        const multiplier = (low + high) / 2;
        change = phi.map((it, at) =>
          Math.min(Math.max((pull[at] - multiplier) / system[at].diagonal, -it), 1 - it),
        );
        const excess =
          (sum(phi) + volumeTheta * sum(change)) * cellVolume - volumeFraction * volume;
        if (multiplier > beta * excess) high = multiplier;
        else low = multiplier;
      }
    }
    return phi.map((it, at) => it + change[at]);
  }

  /** Central Crank–Nicolson from `earlier`, or the upwind steady state without it. T = 0 flows in. */
  function temperature(phi, velocity, earlier) {
    const rows = emptySystem(cellCount);
    const capacity = (phase) =>
      blend('density', earlier ? phase : 1) * blend('heatCapacity', earlier ? phase : 1);
    cells.forEach((cell, at) => {
      const row = rows[at];
      const exchange = params.heatExchange * (1 - phi[at]);
      const storage = earlier ? (2 * capacity(phi[at])) / params.dt : 0;
      row[at] += exchange + storage;
      row[cellCount] =
        spec.heatSource + exchange * params.solidTemperature + storage * (earlier?.[at] ?? 0);
      for (const axis of axes) {
        bothFaces(velocity, cell, axis).forEach((speed, end) => {
          const next = shifted(cell, axis, SIDES[end]);
          const phase = (phi[at] + phi[index(next)]) / 2;
          const carried = (-SIDES[end] * speed * capacity(phase)) / h;
          if (!isInside(next)) return (row[at] += Math.max(carried, 0));
          const link =
            blend('conductivity', phase) / h ** 2 + (earlier ? carried / 2 : Math.max(carried, 0));
          row[at] += link;
          row[index(next)] -= link;
        });
      }
    });
    return solveDense(rows).map((it, at) => (earlier ? 2 * it - earlier[at] : it));
  }

  const centred = (velocity, axis) => cells.map((cell) => sum(bothFaces(velocity, cell, axis)) / 2);
  return { flow, power, designStep, temperature, centred };
}
