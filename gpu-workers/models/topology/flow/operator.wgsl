// The residuals of a u − ∇·(μ∇u) + ∇p = f and ∇·u = g, in units of h and μ. A ghost beside a wall
// holds the wall's velocity.

var<storage, read_write> flow: array<Lanes>;
var<storage, read> load: array<Lanes>;
var<storage, read_write> residual: array<vec4f>;

fn flowAt(at: i32, lane: i32) -> f32 {
  if (FLOW_IS_ZERO) {
    return 0.0;
  }
  return flow[at][lane];
}

fn loadAt(at: i32, lane: i32) -> f32 {
  if (LOAD_IS_ZERO) {
    return 0.0;
  }
  return load[at][lane];
}

// What the low face of `cell` needs to know of itself: its velocity, and the pressure across it.
struct Face { velocity: f32, pressureRise: f32 }

// Differences come first: on a fine grid a diagonal times the velocity would lose the digits.
fn momentumResidual(cell: vec3i, axis: i32, face: Face) -> f32 {
  let here = site(cell);
  if (FLOW_IS_ZERO) {
    return loadAt(here, axis);
  }
  var friction = -material[here][axis] * face.velocity;
  for (var towards = 0; towards < DIMENSIONS; towards++) {
    let below = flowAt(here - stride(towards), axis) - face.velocity;
    let above = flowAt(here + stride(towards), axis) - face.velocity;
    friction += coupling(cell, axis, towards, -1) * below
      + coupling(cell, axis, towards, 1) * above;
  }
  return loadAt(here, axis) + friction - face.pressureRise;
}

// The momentum residual on the low face, and the net outflow along this axis.
fn imbalanceAlong(cell: vec3i, axis: i32, pressure: f32) -> vec2f {
  if (axis >= DIMENSIONS) {
    return vec2f();
  }
  let here = site(cell);
  let face = Face(flowAt(here, axis), pressure - flowAt(here - stride(axis), PRESSURE));
  let momentum = select(0.0, momentumResidual(cell, axis, face), cell[axis] > 0);
  return vec2f(momentum, flowAt(here + stride(axis), axis) - face.velocity);
}

fn computeResidual(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  let pressure = flowAt(here, PRESSURE);
  let x = imbalanceAlong(cell, 0, pressure);
  let y = imbalanceAlong(cell, 1, pressure);
  let z = imbalanceAlong(cell, 2, pressure);
  residual[here] = vec4f(x[0], y[0], z[0], loadAt(here, PRESSURE) - (x + y + z)[1]);
}
