// The derivative of the heat objective Θ, from the adjoint temperature S and the adjoint flow z.

var<storage, read> phi: array<f32>;
var<storage, read> flow: array<Lanes>;
var<storage, read> temperature: array<f32>;
var<storage, read> adjointFlow: array<Lanes>;
var<storage, read> adjointTemperature: array<f32>;
var<storage, read_write> force: array<Lanes>;
var<storage, read_write> heatSensitivity: array<f32>;

// −ρC S ∇T, with S from the cell downwind: the one whose row holds this face's velocity.
fn computeForce(id: vec3u) {
  let here = site(vec3i(id));
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let behind = here - stride(axis);
    let downwind = select(behind, here, flow[here][axis] > 0.0);
    let gradient = (temperature[here] - temperature[behind]) / physics.h;
    let scale = forceScale() * heatCapacityPerVolume(1.0);
    force[here][axis] = -scale * adjointTemperature[downwind] * gradient;
  }
}

fn velocities(at: i32, axis: i32) -> vec2f {
  return vec2f(flow[at][axis], adjointFlow[at][axis]);
}

fn temperatures(cell: vec3i) -> vec2f {
  return vec2f(temperature[mirrorSite(cell)], adjointTemperature[mirrorSite(cell)]);
}

// δΘ/δφ = −α′ u·z − μ′ ∇u:∇z − K′ ∇T·∇S + S ∂Q/∂φ
fn computeSensitivity(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  let own = temperatures(cell);
  var jumps = 0.0;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    jumps += product(temperatures(cell - unit(axis)) - own);
    jumps += product(temperatures(cell + unit(axis)) - own);
  }
  var total = -dragSlope(phi[here]) * velocityProduct(cell);
  total -= slope(physics.conductivity) * 0.5 * jumps / (physics.h * physics.h);
  total -= own[1] * physics.heatExchange * (physics.solidTemperature - own[0]);
  if (VARIABLE_VISCOSITY) {
    total -= slope(physics.viscosity) * strainProduct(cell);
  }
  heatSensitivity[here] = total;
}
