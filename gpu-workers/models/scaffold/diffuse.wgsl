// Half a Chebyshev sweep of (1 - dt Δ) u = r: it updates one colour from the other, in place.
// An invocation marches a stack of four quads along y, with its neighbours in registers.

var<uniform> sweep: Sweep;
var<storage, read> totals: vec4f;
var<storage, read> pulled: array<vec4f>;
var<storage, read> other: array<vec4f>;
var<storage, read_write> own: array<vec4f>;

fn stackAt(at: i32) -> mat4x4f {
  return mat4x4f(other[at], other[at + SLICE], other[at + 2 * SLICE], other[at + 3 * SLICE]);
}

// No flux crosses a wall, so a cell there has fewer neighbours.
fn neighbourCount(x: vec4i, y: i32, z: i32) -> vec4f {
  let across = f32(y > 0) + f32(y < NY - 1) + f32(z > 0) + f32(z < NZ - 1);
  return across + vec4f(x > vec4i(0)) + vec4f(x < vec4i(NX - 1));
}

// `beside` is the other colour's quad in the same place, and `around` sums its y and z neighbours.
fn update(quad: i32, y: i32, z: i32, beside: vec4f, around: vec4f, growth: f32) {
  let index = quadIndex(quad, y, z);
  let isOdd = takesOdd(sweep.colour, y, z);
  let outer = other[index + select(-1, 1, isOdd)];
  let shifted = select(vec4f(outer.w, beside.xyz), vec4f(beside.yzw, outer.x), isOdd);

  let phi = pulled[index];
  let rightSide = phi + growth * phi * (1.0 - phi);
  let x = cellsOf(quad, isOdd);
  let jacobi = (rightSide + scheme.dt * (beside + shifted + around))
    / (1.0 + scheme.dt * neighbourCount(x, y, z));
  var next = jacobi;
  if (!IS_FIRST) {
    let previous = own[index];
    next = previous + sweep.weight * (jacobi - previous);
  }
  own[index] = select(vec4f(0.0), next, x < vec4i(select(0, NX, z < NZ)));
}

fn main(invocation: u32) {
  let quad = i32(invocation) % QUADS;
  let first = RUN * (i32(invocation) / QUADS % RUNS);
  let z = 4 * (i32(invocation) / (QUADS * RUNS));
  // The multiplier's term, -dt λ / (√2 ε). It is dropped where there is no interface.
  let hasInterface = totals.x >= LEAST_INTERFACE;
  let growth = select(0.0, scheme.dtOverEpsilon2 * totals.y / totals.x, hasInterface);

  var south = stackAt(quadIndex(quad, first - 1, z));
  var here = stackAt(quadIndex(quad, first, z));
  for (var y = first; y < min(first + RUN, NY); y++) {
    let index = quadIndex(quad, y, z);
    let north = stackAt(index + ROW);
    let below = mat4x4f(other[index - SLICE], here[0], here[1], here[2]);
    let above = mat4x4f(here[1], here[2], here[3], other[index + 4 * SLICE]);
    let around = south + north + below + above;
    update(quad, y, z, here[0], around[0], growth);
    update(quad, y, z + 1, here[1], around[1], growth);
    update(quad, y, z + 2, here[2], around[2], growth);
    update(quad, y, z + 3, here[3], around[3], growth);
    south = here;
    here = north;
  }
}
