// A weighted sum of the curvature κ, the standard potential c³ - c - ε²Lc and the advected-field
// counter term εWκ. It drives diffusion or, with other weights, the capillary force.

var<uniform> purpose: Purpose;
var<storage, read> phase: array<vec4f>;
var<storage, read_write> potential: array<vec4f>;

// Each difference at a vertex is the mean of this many.
const EDGES = f32(CORNERS / 2);
const ROOT_TWO = sqrt(2.0);

alias Vector = array<vec4f, DIMENSIONS>;

// The unit normal at a site's lowest vertex, which fades to zero in the bulk.
fn normalAt(site: vec3i) -> Vector {
  var gradient: Vector;
  for (var corner = 0; corner < CORNERS; corner++) {
    let value = at(&phase, site - cornerOffset(corner));
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      gradient[axis] += value * (f32(1 - 2 * ((corner >> u32(axis)) & 1)) / EDGES);
    }
  }
  var squared = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    squared += gradient[axis] * gradient[axis];
  }
  let inverse = 1.0 / (sqrt(squared) + 1e-4 / (ROOT_TWO * coefficients.epsilon));
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    gradient[axis] *= inverse;
  }
  return gradient;
}

fn curvatureAt(site: vec3i) -> vec4f {
  var divergence = vec4f();
  for (var corner = 0; corner < CORNERS; corner++) {
    let normal = normalAt(site + cornerOffset(corner));
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      divergence += normal[axis] * (f32(2 * ((corner >> u32(axis)) & 1) - 1) / EDGES);
    }
  }
  return divergence;
}

alias Result = vec4f;

fn compute(site: vec3i) -> Result {
  let epsilon = coefficients.epsilon;
  let c = at(&phase, site);
  var laplacian = vec4f();
  var squaredSlope = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let ahead = at(&phase, site + unit(axis)) - c;
    let behind = at(&phase, site - unit(axis)) - c;
    laplacian += ahead + behind;
    squaredSlope += 0.5 * (ahead * ahead + behind * behind);
  }
  let well = (1.0 - c) * (1.0 + c);
  let standard = -c * well - epsilon * epsilon * laplacian;
  // The cap prevents backward diffusion along stretched interfaces.
  let weight = min(max(well, vec4f()) / ROOT_TWO, epsilon * sqrt(squaredSlope));
  let curvature = curvatureAt(site);
  let diffusive = vec3f(0.0, 1.0, coefficients.counterTerm);
  let weights = select(diffusive, coefficients.capillary, purpose.isForce != 0);
  return mat3x4f(curvature, standard, epsilon * weight * curvature) * weights;
}

fn commit(site: vec3i, result: Result) {
  potential[quadIndex(site)] = result;
}
