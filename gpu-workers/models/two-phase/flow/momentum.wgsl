// The explicit change in velocity over one step, dt (a - grad p̂ / ρ), on every face.

var<storage, read> capillaryPotential: array<vec4f>;
var<storage, read> pressureEstimate: array<vec4f>;
var<storage, read_write> inertia: array<vec4f>;
var<storage, read_write> change: array<vec4f>;

// u·∇u, by third-order upwind differences.
fn advection(component: i32, site: vec3i) -> vec4f {
  let own = unit(component);
  let centre = speed(component, site);
  var total = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let step = unit(axis);
    let below = speed(axis, site) + speed(axis, site - own);
    let above = speed(axis, site + step) + speed(axis, site + step - own);
    let carrier = select(0.25 * (below + above), centre, axis == component);
    let ahead = speed(component, site + step) - centre;
    let behind = speed(component, site - step) - centre;
    let farAhead = speed(component, site + 2 * step) - centre;
    let farBehind = speed(component, site - 2 * step) - centre;
    let centred = 8.0 * (ahead - behind) - (farAhead - farBehind);
    let dissipative = farAhead + farBehind - 4.0 * (ahead + behind);
    total += (carrier * centred + abs(carrier) * dissipative) / 12.0;
  }
  return total;
}

// The field whose gradient the capillary force follows: a smooth step for the curvature force,
// and c itself for the potential forces.
fn marker(site: vec3i) -> vec4f {
  let share = dropShare(site);
  return select(at(&phase, site), share * share * (3.0 - 2.0 * share), coefficients.capillary.x != 0.0);
}

// Per unit volume: surface tension, pressure, viscosity and buoyancy.
fn force(component: i32, site: vec3i) -> vec4f {
  let behind = site - unit(component);
  let potential = 0.5 * (at(&capillaryPotential, site) + at(&capillaryPotential, behind));
  let capillary = potential * (marker(site) - marker(behind));
  let pressure = at(&pressureEstimate, site) - at(&pressureEstimate, behind);
  let excess = (coefficients.density.x - coefficients.density.y) * faceShare(component, site);
  let weight = select(vec4f(), coefficients.gravity * excess, component == 1);
  return capillary - pressure - weight + viscousForce(component, site);
}

struct Result { inertia: Vector, change: Vector }

fn compute(site: vec3i) -> Result {
  var result: Result;
  for (var component = 0; component < DIMENSIONS; component++) {
    let current = advection(component, site);
    let previous = inertia[quadIndexIn(component, site)];
    let extrapolated = mat2x4f(current, previous) * coefficients.adamsBashforth;
    let acceleration = force(component, site) / faceDensity(component, site) - extrapolated;
    result.inertia[component] = current;
    result.change[component] = coefficients.dt * acceleration;
  }
  return result;
}

fn commit(site: vec3i, result: Result) {
  for (var component = 0; component < DIMENSIONS; component++) {
    inertia[quadIndexIn(component, site)] = result.inertia[component];
    change[quadIndexIn(component, site)] = result.change[component];
  }
}
