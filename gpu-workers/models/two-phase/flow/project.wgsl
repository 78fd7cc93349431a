// Subtracts the gradient of q, which leaves a velocity free of divergence.

var<storage, read> potential: array<vec4f>;
var<storage, read_write> velocity: array<vec4f>;

alias Result = array<vec4f, DIMENSIONS>;

fn compute(site: vec3i) -> Result {
  var result: Result;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let gradient = at(&potential, site) - at(&potential, site - unit(axis));
    result[axis] = velocity[quadIndexIn(axis, site)] - gradient;
  }
  return result;
}

fn commit(site: vec3i, result: Result) {
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    velocity[quadIndexIn(axis, site)] = result[axis];
  }
}
