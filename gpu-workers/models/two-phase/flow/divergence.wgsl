var<storage, read> velocity: array<vec4f>;
var<storage, read_write> divergence: array<vec4f>;

alias Result = vec4f;

fn compute(site: vec3i) -> Result {
  var outflow = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    outflow += componentAt(&velocity, axis, site + unit(axis)) - componentAt(&velocity, axis, site);
  }
  return outflow;
}

fn commit(site: vec3i, result: Result) {
  divergence[quadIndex(site)] = result;
}
