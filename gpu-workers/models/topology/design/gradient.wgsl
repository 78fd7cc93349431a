// The design step's linear system for the increment d:  D d = g + θγε Σ d_neighbour / h² − λ.

var<uniform> stepping: Stepping;
var<storage, read> phi: array<f32>;
var<storage, read> increment: array<f32>;
var<storage, read> flow: array<Lanes>;
var<storage, read> prescribed: array<Prescribed>;
var<storage, read> heatSensitivity: array<f32>;
var<storage, read_write> earlierDrive: array<f32>;
var<storage, read_write> descent: array<f32>;
var<storage, read_write> mobility: array<f32>;
var<storage, read_write> pull: array<f32>;

fn velocities(at: i32, axis: i32) -> vec2f {
  return vec2f(flow[at][axis]);
}

// γε/h²
fn stiffness() -> f32 {
  return physics.gamma * physics.epsilon / (physics.h * physics.h);
}

// Writes g, and 1/D, which is zero in a fixed cell.
fn prepareStep(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  let phase = phi[here];
  let theta = physics.implicitness;

  let dragDrive = -0.5 * dragSlope(phase) * velocityProduct(cell);
  var drive = dragDrive - physics.heatWeight * heatSensitivity[here];
  if (VARIABLE_VISCOSITY) {
    drive -= 0.5 * slope(physics.viscosity) * strainProduct(cell);
  }
  let midstepDrive = drive + stepping.driveExtrapolation * (drive - earlierDrive[here]);
  earlierDrive[here] = drive;

  var laplacian = 0.0;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    laplacian += phi[mirrorSite(cell - unit(axis))] - phase;
    laplacian += phi[mirrorSite(cell + unit(axis))] - phase;
  }
  let lead = (1.0 - theta) * increment[here];
  let wellScale = physics.gamma / physics.epsilon;
  let reaction = wellScale * (wellSlope(phase + lead) - physics.xi * lead);
  descent[here] = midstepDrive + stiffness() * laplacian - reaction;

  // Half of α″|u|², which keeps a step on the convex law from overshooting.
  let curvature = dragDrive * physics.inverseConvexity / (1.0 + physics.inverseConvexity * phase);
  let implicit = theta * (wellScale * physics.xi + 2.0 * DIMENSIONS * stiffness());
  let diagonal = stepping.damping / physics.dt + implicit + curvature;
  mobility[here] = select(0.0, 1.0 / diagonal, prescribed[here].fixed == FREE);
}

// The right-hand side of the next Jacobi sweep, before λ.
fn gatherNeighbours(id: vec3u) {
  let cell = vec3i(id);
  var total = 0.0;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    total += increment[mirrorSite(cell - unit(axis))] + increment[mirrorSite(cell + unit(axis))];
  }
  pull[site(cell)] = descent[site(cell)] + physics.implicitness * stiffness() * total;
}
