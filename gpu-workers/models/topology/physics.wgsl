// The material laws. A pair of values is (solid, fluid), and φ = 1 is fluid.

var<uniform> physics: Physics;

// What the spec prescribes at a site. `fixed` is FREE, FIXED_SOLID or FIXED_FLUID.
struct Prescribed { fixed: f32, heatSource: f32, holdsTemperature: f32 }

const FREE = 0.0;
const FIXED_SOLID = 1.0;

fn blend(values: vec2f, phase: f32) -> f32 {
  return values.x + (values.y - values.x) * phase;
}

fn slope(values: vec2f) -> f32 {
  return values.y - values.x;
}

// α = ᾱ (1 − φ) / (1 + φ/q). The linear law has 1/q = 0.
fn drag(phase: f32, fixed: f32) -> f32 {
  let designed = physics.alphaMax * (1.0 - phase) / (1.0 + physics.inverseConvexity * phase);
  return select(designed, physics.alphaFixed, fixed == FIXED_SOLID);
}

fn dragSlope(phase: f32) -> f32 {
  let denominator = 1.0 + physics.inverseConvexity * phase;
  return -physics.alphaMax * (1.0 + physics.inverseConvexity) / (denominator * denominator);
}

// The double well F = φ²(1 − φ)²/4 and its derivatives.
fn well(phase: f32) -> f32 {
  let product = phase * (1.0 - phase);
  return 0.25 * product * product;
}

fn wellSlope(phase: f32) -> f32 {
  return 0.5 * phase * (1.0 - phase) * (1.0 - 2.0 * phase);
}

fn wellCurvature(phase: f32) -> f32 {
  return 0.5 - 3.0 * phase * (1.0 - phase);
}

fn heatCapacityPerVolume(phase: f32) -> f32 {
  return blend(physics.density, phase) * blend(physics.heatCapacity, phase);
}

// Flow kernels work in units of h and of the fluid's viscosity. This scales a force or a drag.
fn forceScale() -> f32 {
  return physics.h * physics.h / physics.viscosity.y;
}
