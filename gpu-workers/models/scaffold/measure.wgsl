// Diagnostics of the relaxed lattice, in three passes. Each invocation marches four cells of a
// row along z. The walls are mirrors.

var<storage, read> phi: array<vec4f>;
var<storage, read> psi: array<vec4f>;
var<storage, read> envelope: array<vec4f>;
var<storage, read_write> normalX: array<vec4f>;
var<storage, read_write> normalY: array<vec4f>;
var<storage, read_write> normalZ: array<vec4f>;
var<storage, read_write> curvature: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;

const QUADS = PITCH / 4;
const FLAT = 1e-12;

struct Column { quad: i32, x: vec4i, y: i32, first: i32, end: i32 }

fn columnOf(invocation: u32) -> Column {
  let quad = i32(invocation) % QUADS;
  let first = SLAB * (i32(invocation) / (QUADS * NY));
  let y = i32(invocation) / QUADS % NY;
  return Column(quad, 4 * quad + vec4i(0, 1, 2, 3), y, first, min(first + SLAB, NZ));
}

fn at(quad: i32, y: i32, z: i32) -> i32 {
  return (clamp(z, 0, NZ - 1) * NY + clamp(y, 0, NY - 1)) * QUADS + clamp(quad, 0, QUADS - 1);
}

fn westOf(here: vec4f, before: f32, x: vec4i) -> vec4f {
  return select(here, vec4f(before, here.xyz), x > vec4i(0));
}

fn eastOf(here: vec4f, after: f32, x: vec4i) -> vec4f {
  return select(here, vec4f(here.yzw, after), x < vec4i(NX - 1));
}

// 1 where the outer shape leaves the lattice standing.
fn counted(index: i32, x: vec4i) -> vec4f {
  let inGrid = vec4f(x < vec4i(NX));
  if (IS_CUT) {
    return inGrid * envelope[index];
  }
  return inGrid;
}

// Stores ∇φ / |∇φ|, and sums the double well, the squared gradient, the misfit and the solid.
fn findNormals(invocation: u32) {
  let column = columnOf(invocation);
  let quad = column.quad;
  let y = column.y;
  var sums = mat4x4f();
  var below = phi[at(quad, y, column.first - 1)];
  var here = phi[at(quad, y, column.first)];
  for (var z = column.first; z < column.end; z++) {
    let index = at(quad, y, z);
    let east = eastOf(here, phi[at(quad + 1, y, z)].x, column.x);
    let north = phi[at(quad, y + 1, z)];
    let above = phi[at(quad, y, z + 1)];
    let dx = 0.5 * (east - westOf(here, phi[at(quad - 1, y, z)].w, column.x));
    let dy = 0.5 * (north - phi[at(quad, y - 1, z)]);
    let dz = 0.5 * (above - below);
    let perSlope = 1.0 / max(sqrt(dx * dx + dy * dy + dz * dz), vec4f(FLAT));
    normalX[index] = dx * perSlope;
    normalY[index] = dy * perSlope;
    normalZ[index] = dz * perSlope;

    let q = here * (1.0 - here);
    let misfit = psi[index] - here;
    let rises = (east - here) * (east - here) + (north - here) * (north - here) + (above - here) * (above - here);
    let solid = saturate(0.5 + (here - 0.5) * perSlope);
    sums += mat4x4f(0.25 * q * q, rises, misfit * misfit, solid * counted(index, column.x));
    below = here;
    here = above;
  }
  partials[invocation] = vec4f(1.0) * sums;
}

// The divergence of the normal: the sum of the principal curvatures.
fn findCurvature(invocation: u32) {
  let column = columnOf(invocation);
  let quad = column.quad;
  let y = column.y;
  var below = normalZ[at(quad, y, column.first - 1)];
  var here = normalZ[at(quad, y, column.first)];
  for (var z = column.first; z < column.end; z++) {
    let along = normalX[at(quad, y, z)];
    let east = eastOf(along, normalX[at(quad + 1, y, z)].x, column.x);
    let west = westOf(along, normalX[at(quad - 1, y, z)].w, column.x);
    let across = normalY[at(quad, y + 1, z)] - normalY[at(quad, y - 1, z)];
    let above = normalZ[at(quad, y, z + 1)];
    curvature[at(quad, y, z)] = 0.5 * (east - west + across + above - below);
    below = here;
    here = above;
  }
}

// One end of four edges, with the normal's component along them.
struct End { phi: vec4f, curvature: vec4f, normal: vec4f }

// The weight, and the first two moments of curvature, where edges cross φ = ½.
fn crossingMoments(near: End, far: End, share: vec4f) -> mat3x4f {
  let crosses = (near.phi > vec4f(0.5)) != (far.phi > vec4f(0.5));
  let t = select(vec4f(0.0), (0.5 - near.phi) / (far.phi - near.phi), crosses);
  let weight = share * vec4f(crosses) * abs(mix(near.normal, far.normal, t));
  let value = mix(near.curvature, far.curvature, t);
  return mat3x4f(weight, weight * value, weight * value * value);
}

fn isClear(index: i32, count: i32) -> f32 {
  return f32(index >= WALL_MARGIN && index < count - WALL_MARGIN);
}

fn areClear(x: vec4i) -> vec4f {
  return vec4f((x >= vec4i(WALL_MARGIN)) & (x < vec4i(NX - WALL_MARGIN)));
}

fn sumCurvature(invocation: u32) {
  let column = columnOf(invocation);
  let quad = column.quad;
  let y = column.y;
  var sums = mat3x4f();
  let start = at(quad, y, column.first);
  var here = End(phi[start], curvature[start], normalZ[start]);
  for (var z = column.first; z < column.end; z++) {
    let index = at(quad, y, z);
    let share = counted(index, column.x) * areClear(column.x) * isClear(y, NY) * isClear(z, NZ);

    let next = at(quad + 1, y, z);
    let west = End(here.phi, here.curvature, normalX[index]);
    let east = End(
      vec4f(west.phi.yzw, phi[next].x),
      vec4f(west.curvature.yzw, curvature[next].x),
      vec4f(west.normal.yzw, normalX[next].x),
    );
    sums += crossingMoments(west, east, share * areClear(column.x + 1));

    let row = at(quad, y + 1, z);
    let north = End(phi[row], curvature[row], normalY[row]);
    sums += crossingMoments(End(here.phi, here.curvature, normalY[index]), north, share * isClear(y + 1, NY));

    let slice = at(quad, y, z + 1);
    let above = End(phi[slice], curvature[slice], normalZ[slice]);
    sums += crossingMoments(here, above, share * isClear(z + 1, NZ));
    here = above;
  }
  partials[invocation] = vec4f(vec4f(1.0) * sums, 0.0);
}
