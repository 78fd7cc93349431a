// Cahn-Hilliard on rings of unit width, with no flow. Ring i lies between faces i and i + 1.

// One row of the implicit operator's banded factors.
struct Row { lower: vec2f, upper: vec2f, inversePivot: f32 }

var<uniform> coefficients: Coefficients;
var<storage, read> factors: array<Row>;
var<storage, read_write> phase: array<f32>;
var<storage, read_write> potential: array<f32>;
var<storage, read_write> change: array<f32>;

// The radii of a ring's inner and outer face, over its own.
fn faceWeights(ring: i32) -> vec2f {
  let inner = INNER_RADIUS + f32(ring);
  return vec2f(inner, inner + 1.0) / (inner + 0.5);
}

fn phaseAround(ring: i32) -> vec2f {
  return vec2f(phase[max(ring - 1, 0)], phase[min(ring + 1, RINGS - 1)]);
}

fn findPotential(index: u32) {
  let ring = i32(index);
  let epsilon = coefficients.epsilon;
  let c = phase[ring];
  let rises = phaseAround(ring) - c;
  let normals = rises / (abs(rises) + 1e-4 / (sqrt(2.0) * epsilon));
  let well = (1.0 - c) * (1.0 + c);
  let counterTerm = epsilon * max(well, 0.0) / sqrt(2.0) * dot(faceWeights(ring), normals);
  let standard = -c * well - epsilon * epsilon * dot(faceWeights(ring), rises);
  potential[ring] = standard + coefficients.counterTerm * counterTerm;
}

fn findChange(index: u32) {
  let ring = i32(index);
  let around = vec2f(potential[max(ring - 1, 0)], potential[min(ring + 1, RINGS - 1)]);
  let phases = vec3f(phaseAround(ring), phase[ring]);
  let mobility = select(vec3f(1.0), max(1.0 - phases * phases, vec3f()), DEGENERATE);
  let inflow = 0.5 * (mobility.xy + mobility.z) * (around - potential[ring]);
  change[ring] = coefficients.dt * coefficients.diffusivity * dot(faceWeights(ring), inflow);
}

// Forward and back substitution, in one invocation.
fn relax(index: u32) {
  var recent = vec2f();
  for (var ring = 0; ring < RINGS; ring++) {
    recent = vec2f(change[ring] - dot(factors[ring].lower, recent), recent.x);
    change[ring] = recent.x;
  }
  recent = vec2f();
  for (var ring = RINGS - 1; ring >= 0; ring--) {
    let row = factors[ring];
    recent = vec2f((change[ring] - dot(row.upper, recent)) * row.inversePivot, recent.x);
    phase[ring] += recent.x;
  }
}
