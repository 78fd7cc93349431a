// The relaxation and its diagnostics in plain float64, with the implicit step solved to rounding.

function neighbours([nx, ny, nz]) {
  const index = (i, j, k) =>
    (Math.min(Math.max(k, 0), nz - 1) * ny + Math.min(Math.max(j, 0), ny - 1)) * nx +
    Math.min(Math.max(i, 0), nx - 1);
  return Array.from({ length: nx * ny * nz }, (_, cell) => {
    const at = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const along = (offset) => [0, 1, 2].map((axis) => index(...at.with(axis, at[axis] + offset)));
    return { at, behind: along(-1), ahead: along(1) };
  });
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

export function referenceRun(psiValues, cells, { dt, epsilon, beta }, steps) {
  const stencils = neighbours(cells);
  const psi = Array.from(psiValues);
  const [decay, wellDecay] = [Math.exp(-beta * dt), Math.exp(-dt / (2 * epsilon ** 2))];
  let [phi, lambda, change] = [psi, 0, 1];
  for (let step = 0; step < steps; step++) {
    const pulled = phi.map((value, cell) => decay * value + (1 - decay) * psi[cell]);
    const q = pulled.map((value) => value * (1 - value));
    const force = sum(q.map((value, cell) => value * (0.5 - pulled[cell])));
    lambda = (-Math.SQRT2 * force) / (epsilon * sum(q));
    const right = pulled.map(
      (value, cell) => value - (dt * lambda * q[cell]) / (Math.SQRT2 * epsilon),
    );
    const u = [...right];
    for (let moved = 1; moved > 1e-12;) {
      moved = 0;
      stencils.forEach(({ behind: [w, s, b], ahead: [e, n, a] }, cell) => {
        const next = (right[cell] + dt * (u[w] + u[s] + u[b] + u[e] + u[n] + u[a])) / (1 + 6 * dt);
        moved = Math.max(moved, Math.abs(next - u[cell]));
        u[cell] = next;
      });
    }
    const next = u.map(
      (value) =>
        0.5 + (value - 0.5) / Math.sqrt(wellDecay + (2 * value - 1) ** 2 * (1 - wellDecay)),
    );
    change = Math.sqrt(
      sum(next.map((value, cell) => (value - phi[cell]) ** 2)) /
        sum(phi.map((value) => value ** 2)),
    );
    phi = next;
  }
  return {
    phi,
    diagnostics: { lambda, change, ...measures(phi, psi, cells, stencils, epsilon, beta) },
  };
}

function measures(phi, psi, cells, stencils, epsilon, beta) {
  const gradients = stencils.map(({ behind, ahead }) =>
    ahead.map((next, axis) => (phi[next] - phi[behind[axis]]) / 2),
  );
  const normals = gradients.map((gradient) => gradient.map((it) => it / Math.hypot(...gradient)));
  const curvatures = stencils.map(({ behind, ahead }) =>
    sum(ahead.map((next, axis) => (normals[next][axis] - normals[behind[axis]][axis]) / 2)),
  );
  const isClear = (cell) =>
    stencils[cell].at.every((index, axis) => index >= 4 && index < cells[axis] - 4);
  const crossings = stencils.flatMap(({ ahead }, cell) =>
    ahead.flatMap((next, axis) => {
      if (!isClear(cell) || !isClear(next) || phi[cell] > 0.5 === phi[next] > 0.5) return [];
      const t = (0.5 - phi[cell]) / (phi[next] - phi[cell]);
      const weight = Math.abs((1 - t) * normals[cell][axis] + t * normals[next][axis]);
      return [{ weight, value: (1 - t) * curvatures[cell] + t * curvatures[next] }];
    }),
  );
  const average = (of) =>
    sum(crossings.map((it) => it.weight * of(it.value))) / sum(crossings.map((it) => it.weight));
  const meanCurvature = average((value) => value);
  const energies = phi.map(
    (value, cell) =>
      (value * (1 - value)) ** 2 / (4 * epsilon ** 2) +
      sum(stencils[cell].ahead.map((next) => (phi[next] - value) ** 2)) / 2 +
      (beta / 2) * (psi[cell] - value) ** 2,
  );
  const solids = phi.map((value, cell) =>
    Math.min(Math.max(0.5 + (value - 0.5) / Math.hypot(...gradients[cell]), 0), 1),
  );
  return {
    energy: sum(energies),
    porosity: 1 - sum(solids) / phi.length,
    meanCurvature,
    curvatureSpread: Math.sqrt(average((value) => (value - meanCurvature) ** 2)),
  };
}
