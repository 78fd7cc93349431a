// The explicit change in c over one step: dt D div(m grad w), with m = 1 or m = 1 - c².

var<storage, read> phase: array<vec4f>;
var<storage, read> potential: array<vec4f>;
var<storage, read_write> change: array<vec4f>;

fn mobilityAt(site: vec3i) -> vec4f {
  let c = at(&phase, site);
  return select(vec4f(1.0), max(1.0 - c * c, vec4f()), DEGENERATE);
}

fn inflow(site: vec3i, neighbour: vec3i) -> vec4f {
  let mobility = 0.5 * (mobilityAt(site) + mobilityAt(neighbour));
  return mobility * (at(&potential, neighbour) - at(&potential, site));
}

alias Result = vec4f;

fn compute(site: vec3i) -> Result {
  var total = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    total += inflow(site, site + unit(axis)) + inflow(site, site - unit(axis));
  }
  return coefficients.dt * coefficients.diffusivity * total;
}

fn commit(site: vec3i, result: Result) {
  change[quadIndex(site)] = result;
}
