// The mixture's properties, and the viscous force on a staggered velocity.

var<storage, read> phase: array<vec4f>;
var<storage, read> velocity: array<vec4f>;

alias Vector = array<vec4f, DIMENSIONS>;

fn dropShare(site: vec3i) -> vec4f {
  return saturate(0.5 + 0.5 * at(&phase, site));
}

fn mixed(property: vec2f, share: vec4f) -> vec4f {
  return property.x * share + property.y * (1.0 - share);
}

fn faceShare(axis: i32, site: vec3i) -> vec4f {
  return 0.5 * (dropShare(site) + dropShare(site - unit(axis)));
}

fn faceDensity(axis: i32, site: vec3i) -> vec4f {
  return mixed(coefficients.density, faceShare(axis, site));
}

fn speed(component: i32, site: vec3i) -> vec4f {
  return componentAt(&velocity, component, site);
}

// The stress along `component` on the lower side, along `axis`, of a face's control volume.
// It acts at a cell's centre if the two are the same, and otherwise on an edge.
fn stress(component: i32, axis: i32, site: vec3i) -> vec4f {
  let own = unit(component);
  let across = unit(axis);
  let onEdge = 0.5 * (faceShare(component, site) + faceShare(component, site - across));
  let share = select(onEdge, dropShare(site - own), component == axis);
  let shear = speed(component, site) - speed(component, site - across);
  let transposed = speed(axis, site) - speed(axis, site - own);
  return mixed(coefficients.viscosity, share) * (shear + transposed);
}

fn viscousForce(component: i32, site: vec3i) -> vec4f {
  var force = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    force += stress(component, axis, site + unit(axis)) - stress(component, axis, site);
  }
  return force;
}
