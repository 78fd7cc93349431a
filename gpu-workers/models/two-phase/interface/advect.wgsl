// One stage of c* = c + dt A(c + dt/2 A(c + dt/3 A(c))), where A(c) = -div(u c).

var<storage, read> phase: array<vec4f>;
var<storage, read> velocity: array<vec4f>;
var<storage, read> start: array<vec4f>;
var<storage, read_write> next: array<vec4f>;
var<uniform> stage: Stage;

// Through a site's lower face. The upwind weights (2, -13, 47, 27, -3)/60 are split into a
// centred part and a dissipative one, which needs no branch on the direction.
fn flux(axis: i32, site: vec3i) -> vec4f {
  let step = unit(axis);
  let ahead = mat3x4f(at(&phase, site), at(&phase, site + step), at(&phase, site + 2 * step));
  let behind = mat3x4f(at(&phase, site - step), at(&phase, site - 2 * step), at(&phase, site - 3 * step));
  // Written about the mean of the nearest two cells, so that a uniform c passes exactly.
  let near = ahead[0] + behind[0];
  let far = ahead[2] + behind[2] - near - 8.0 * (ahead[1] + behind[1] - near);
  let centred = 0.5 * near + far / 60.0;
  let dissipative = (ahead - behind) * (vec3f(10.0, -5.0, 1.0) / 60.0);
  let speed = componentAt(&velocity, axis, site);
  return speed * centred - abs(speed) * dissipative;
}

alias Result = vec4f;

fn compute(site: vec3i) -> Result {
  var outflow = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    outflow += flux(axis, site + unit(axis)) - flux(axis, site);
  }
  return at(&start, site) - stage.fraction * coefficients.advectionStep * outflow;
}

fn commit(site: vec3i, result: Result) {
  next[quadIndex(site)] = result;
}
