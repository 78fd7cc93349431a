// The sums behind the diagnostics, over runs of cells. The host finishes them in float64.

// In the order of TOTALS in diagnostics.ts.
struct Totals {
  power: f32,
  work: f32,
  perimeter: f32,
  stabilisation: f32,
  phase: f32,
  squaredChange: f32,
  pressure: f32,
  temperature: f32,
  squaredTemperature: f32,
  heatCarriedOut: f32,
  divergence: f32,
  lowest: f32,
  highest: f32,
}

var<storage, read> phi: array<f32>;
var<storage, read> increment: array<f32>;
var<storage, read> flow: array<Lanes>;
var<storage, read> force: array<Lanes>;
var<storage, read> temperature: array<f32>;
var<storage, read> prescribed: array<Prescribed>;
var<storage, read_write> partials: array<Totals>;

fn velocities(at: i32, axis: i32) -> vec2f {
  return vec2f(flow[at][axis]);
}

// Velocity times temperature, out through a face on the boundary.
fn carriedOut(cell: vec3i, axis: i32, side: i32, velocity: f32) -> f32 {
  let leaving = f32(side) * velocity;
  let isFromPort = (leaving < 0.0) & (physics.insulatedInlets == 0u);
  let upwind = site(cell) + select(0, side * stride(axis), isFromPort);
  return select(0.0, leaving * temperature[upwind], facesWall(cell, axis, side));
}

// The net outflow, h²|∇φ|², the force's work and the heat carried out, along one axis.
fn termsAlong(cell: vec3i, axis: i32, phase: f32) -> vec4f {
  if (axis >= DIMENSIONS) {
    return vec4f();
  }
  let here = site(cell);
  let low = flow[here][axis];
  let high = flow[here + stride(axis)][axis];
  let rise = phi[mirrorSite(cell + unit(axis))] - phase;
  let heat = carriedOut(cell, axis, -1, low) + carriedOut(cell, axis, 1, high);
  return vec4f(high - low, rise * rise, force[here][axis] * low, heat);
}

fn addCell(totals: ptr<function, Totals>, cell: vec3i) {
  let here = site(cell);
  let h = physics.h;
  let phase = phi[here];
  let change = increment[here];
  let heat = temperature[here];
  let pressure = flow[here][PRESSURE] * physics.viscosity.y / h;
  let terms = termsAlong(cell, 0, phase) + termsAlong(cell, 1, phase) + termsAlong(cell, 2, phase);
  let divergence = terms[0] / h;

  let viscous = blend(physics.viscosity, phase) * strainProduct(cell);
  let porous = drag(phase, prescribed[here].fixed) * velocityProduct(cell);
  // The last term is zero in an exact flow, and cancels the first-order error of an inexact one.
  totals.power += 0.5 * (viscous + porous) - pressure * divergence;
  totals.work += terms[2] / forceScale();
  totals.perimeter += 0.5 * physics.epsilon * terms[1] / (h * h) + well(phase) / physics.epsilon;
  totals.stabilisation += (physics.xi - wellCurvature(phase - 0.5 * change)) * change * change;
  totals.phase += phase;
  totals.squaredChange += change * change;
  totals.pressure += pressure;
  totals.temperature += heat;
  totals.squaredTemperature += heat * heat;
  totals.heatCarriedOut += heatCapacityPerVolume(1.0) * terms[3] / h;
  totals.divergence = max(totals.divergence, abs(divergence));
  totals.lowest = min(totals.lowest, phase);
  totals.highest = max(totals.highest, phase);
}

fn sumRun(index: u32) {
  let cells = lattice.cells;
  let first = i32(index) * RUN;
  var totals = Totals();
  totals.lowest = 1.0;
  for (var i = first; i < min(first + RUN, cells.x * cells.y * cells.z); i++) {
    addCell(&totals, vec3i(i, i / cells.x, i / (cells.x * cells.y)) % cells);
  }
  partials[index] = totals;
}
