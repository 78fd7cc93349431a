// Corrects the pressure estimate after a projection, and makes the next step's estimate.

var<uniform> update: Update;
var<storage, read> potential: array<vec4f>;
var<storage, read> divergence: array<vec4f>;
var<storage, read_write> pressure: array<vec4f>;
var<storage, read_write> pressureEstimate: array<vec4f>;

struct Result { pressure: vec4f, estimate: vec4f }

fn compute(site: vec3i) -> Result {
  // Extrapolation would let the pressure's arbitrary constant run away, so one cell is held near
  // zero. Its value is read from a ghost, which no invocation overwrites.
  let level = pressureEstimate[(ORIGIN - ROW) / 4].x;
  let correction = mat2x4f(at(&potential, site), at(&divergence, site)) * update.gains;
  let current = pressureEstimate[quadIndex(site)] - level + correction;
  return Result(current, current + update.extrapolation * (current - pressure[quadIndex(site)]));
}

fn commit(site: vec3i, result: Result) {
  pressure[quadIndex(site)] = result.pressure;
  pressureEstimate[quadIndex(site)] = result.estimate;
}
