// The pass over all cells that a sample needs. It stores ∇φ / |∇φ|, marks the edges that cross
// φ = ½, and sums the double well, the squared gradient, the misfit and the solid fraction.

var<storage, read> phi: array<vec4f>;
var<storage, read> psi: array<vec4f>;
var<storage, read> envelope: array<vec4f>;
var<storage, read_write> normalX: array<vec4f>;
var<storage, read_write> normalY: array<vec4f>;
var<storage, read_write> normalZ: array<vec4f>;
var<storage, read_write> crossings: array<vec4u>;
var<storage, read_write> partials: array<vec4f>;

const FLAT = 1e-12;

// The walls are mirrors.
fn at(quad: i32, y: i32, z: i32) -> i32 {
  return (clamp(z, 0, NZ - 1) * NY + clamp(y, 0, NY - 1)) * QUADS + clamp(quad, 0, QUADS - 1);
}

fn squared(values: vec4f) -> vec4f {
  return values * values;
}

fn isClear(index: vec4i, count: i32) -> vec4<bool> {
  return (index >= vec4i(WALL_MARGIN)) & (index < vec4i(count - WALL_MARGIN));
}

fn crossingBits(near: vec4f, far: vec4f, counts: vec4<bool>) -> u32 {
  let crosses = (near > vec4f(0.5)) != (far > vec4f(0.5));
  return dot(vec4u(crosses & counts), vec4u(1, 2, 4, 8));
}

fn main(invocation: u32) {
  let corner = patchCorner(invocation);
  let quad = corner.x / 4;
  let x = corner.x + vec4i(0, 1, 2, 3);
  let z = corner.z;
  var sums = mat4x4f();
  var bits = vec3u();
  var south = phi[at(quad, corner.y - 1, z)];
  var here = phi[at(quad, corner.y, z)];
  for (var y = corner.y; y < min(corner.y + PATCH_ROWS, NY); y++) {
    let index = at(quad, y, z);
    let west = select(here, vec4f(phi[at(quad - 1, y, z)].w, here.xyz), x > vec4i(0));
    let east = select(here, vec4f(here.yzw, phi[at(quad + 1, y, z)].x), x < vec4i(NX - 1));
    let north = phi[at(quad, y + 1, z)];
    let above = phi[at(quad, y, z + 1)];
    let dx = 0.5 * (east - west);
    let dy = 0.5 * (north - south);
    let dz = 0.5 * (above - phi[at(quad, y, z - 1)]);
    let perSlope = 1.0 / max(sqrt(dx * dx + dy * dy + dz * dz), vec4f(FLAT));
    normalX[index] = dx * perSlope;
    normalY[index] = dy * perSlope;
    normalZ[index] = dz * perSlope;

    var shows = x < vec4i(NX);
    if (IS_CUT) {
      shows &= envelope[index] > vec4f(0.0);
    }
    sums += mat4x4f(
      0.25 * squared(here * (1.0 - here)),
      squared(east - here) + squared(north - here) + squared(above - here),
      squared(psi[index] - here),
      saturate(0.5 + (here - 0.5) * perSlope) * vec4f(shows),
    );
    let counts = shows & isClear(x, NX) & isClear(vec4i(y), NY) & isClear(vec4i(z), NZ);
    bits |= vec3u(
      crossingBits(here, east, counts & isClear(x + 1, NX)),
      crossingBits(here, north, counts & isClear(vec4i(y + 1), NY)),
      crossingBits(here, above, counts & isClear(vec4i(z + 1), NZ)),
    ) << vec3u(u32(4 * (y - corner.y)));
    south = here;
    here = north;
  }
  crossings[invocation] = vec4u(bits, 0);
  partials[invocation] = vec4f(1.0) * sums;
}
