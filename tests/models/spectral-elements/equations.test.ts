import { describe, expect, it } from 'vitest';
import { paramsOf } from '../../../domain/models/spectral-elements/schema.ts';
import { CAHN_HILLIARD } from '../../../gpu-workers/models/spectral-elements/equations/cahn-hilliard.ts';
import { NAVIER_STOKES } from '../../../gpu-workers/models/spectral-elements/equations/navier-stokes.ts';
import { perField } from '../../../gpu-workers/models/spectral-elements/equations/system.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { maxDifference } from '../../../validation/compare.ts';

// The manufactured sources come from the solver's own residuals, so those are checked here against
// finite differences of the equations in conservative form.
const params = paramsOf(
  presetSpec('spectral-falling-drop', {
    params: {
      dt: 0.5,
      epsilon: 0.3,
      peclet: 2,
      reynolds: 3,
      capillary: 0.7,
      bond: 1.3,
      viscosityRatio: 0.3,
    },
  }),
);
const POINT = [0.3, 0.7, 0.2];
const STEP = 1e-4;

const partial = (axis) => (f) => (point) =>
  (f(point.with(axis, point[axis] + STEP)) - f(point.with(axis, point[axis] - STEP))) / (2 * STEP);
const [dx, dy, dt] = [0, 1, 2].map(partial);

const FIELDS = {
  C: ([x, y, t]) => 0.4 + 0.3 * Math.sin(2 * x + y - t),
  omega: ([x, y, t]) => Math.cos(x - 3 * y + t),
  u: ([x, y, t]) => 2 * Math.sin(x + t) * Math.cos(2 * y),
  v: ([x, y, t]) => -Math.cos(x + t) * Math.sin(2 * y),
  p: ([x, y]) => x * x * y,
};
const { C, omega, u, v, p } = FIELDS;

function jetsAtPoint() {
  return perField((name) => {
    const f = FIELDS[name];
    const perStrip = (point) => params.dt * dt(f)(point);
    const derivatives = { value: f, t: perStrip, x: dx(f), y: dy(f), xx: dx(dx(f)), yy: dy(dy(f)) };
    return Object.fromEntries(
      Object.entries(derivatives).map(([key, it]) => [key, Float64Array.of(it(POINT))]),
    );
  });
}

function linearise(system, jets, overrides = {}) {
  const arrays = (list) => list.map(() => new Float64Array(1));
  const { unknowns, terms } = system;
  const output = {
    residuals: arrays(unknowns),
    weights: arrays(unknowns),
    coefficients: arrays(terms),
  };
  system.linearise(jets, { ...params, ...overrides }, output);
  return { residuals: output.residuals.map(([it]) => it), coefficients: output.coefficients };
}

const carried = (f) => dt(f)(POINT) + u(POINT) * dx(f)(POINT) + v(POINT) * dy(f)(POINT);
const divergence = (alongX, alongY) => dx(alongX)(POINT) + dy(alongY)(POINT);

describe('residuals', () => {
  it.each([
    ['constant', () => 1],
    ['degenerate', (at) => C(at) * (1 - C(at))],
  ])('are those of Cahn–Hilliard with %s mobility', (mobility, M) => {
    const flux = (d) => (at) => M(at) * d(omega)(at);
    const c = C(POINT);
    const expected = [
      carried(C) - divergence(flux(dx), flux(dy)) / params.peclet,
      c ** 3 -
        1.5 * c ** 2 +
        0.5 * c -
        params.epsilon ** 2 * divergence(dx(C), dy(C)) -
        omega(POINT),
    ];
    const { residuals } = linearise(CAHN_HILLIARD, jetsAtPoint(), { mobility });
    expect(maxDifference(residuals, expected)).toBeLessThan(1e-6);
  });

  it('are those of Navier–Stokes with the full stress tensor', () => {
    const { reynolds, capillary, bond, densityRatio, viscosityRatio } = params;
    const density = C(POINT) + densityRatio * (1 - C(POINT));
    const stress = (a, b) => (at) => (C(at) + viscosityRatio * (1 - C(at))) * (a(at) + b(at));
    const momentum = (w, d, gravity) =>
      density * carried(w) -
      divergence(stress(dx(w), d(u)), stress(dy(w), d(v))) / reynolds +
      d(p)(POINT) -
      (omega(POINT) * d(C)(POINT) + bond * density * gravity) / (reynolds * capillary);
    const expected = [momentum(u, dx, 0), momentum(v, dy, -9.8), 0];
    const { residuals } = linearise(NAVIER_STOKES, jetsAtPoint());
    expect(maxDifference(residuals, expected)).toBeLessThan(1e-6);
  });
});

it.each([
  ['Cahn–Hilliard', CAHN_HILLIARD],
  ['Navier–Stokes', NAVIER_STOKES],
])('the terms of %s are the whole derivative of its residuals', (_, system) => {
  // A degenerate mobility lags, and so is left out of the derivative on purpose.
  const at = (jets) => linearise(system, jets, { mobility: 'constant' });
  const { residuals, coefficients } = at(jetsAtPoint());
  system.unknowns.forEach((name, unknown) => {
    for (const derivative of ['value', 't', 'x', 'y', 'xx', 'yy']) {
      const jets = jetsAtPoint();
      jets[name][derivative][0] += 1e-7;
      const slopes = at(jets).residuals.map((value, i) => (value - residuals[i]) / 1e-7);
      const expected = residuals.map(() => 0);
      system.terms.forEach((term, i) => {
        if (term.unknown !== unknown || term.derivative !== derivative) return;
        expected[term.equation] = coefficients[i][0];
      });
      expect(maxDifference(slopes, expected), `${name}.${derivative}`).toBeLessThan(1e-5);
    }
  });
});
