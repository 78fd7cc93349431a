// ρ u - dt div(μ (grad u + grad uᵀ)), or without VISCOUS just ρ u. It is zero on walls and
// beyond them, so that sums over the whole buffer count the unknowns alone.

var<storage, read_write> product: array<vec4f>;

fn isUnknown(component: i32, site: vec3i) -> vec4<bool> {
  let position = (firstCell + site)[component] + vec4i(0, 1, 2, 3) * i32(component == 0);
  return isInside(site) & ((position > vec4i(0)) | vec4<bool>(PERIODIC[component]));
}

alias Result = Vector;

fn compute(site: vec3i) -> Result {
  var result: Result;
  for (var component = 0; component < DIMENSIONS; component++) {
    var value = faceDensity(component, site) * speed(component, site);
    if (VISCOUS) { value -= coefficients.dt * viscousForce(component, site); }
    result[component] = select(vec4f(), value, isUnknown(component, site));
  }
  return result;
}

fn commit(site: vec3i, result: Result) {
  for (var component = 0; component < DIMENSIONS; component++) {
    product[quadIndexIn(component, site)] = result[component];
  }
}
