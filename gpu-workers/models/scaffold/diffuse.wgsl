// Half a Chebyshev sweep of (1 - dt Δ) u = r: it updates one colour from the other, in place.
// An invocation marches a tile of four quads along z, with the tiles below and above in registers.

var<uniform> sweep: Sweep;
var<storage, read> totals: vec4f;
var<storage, read> pulled: array<vec4f>;
var<storage, read> other: array<vec4f>;
var<storage, read> otherCells: array<f32>;
var<storage, read_write> own: array<vec4f>;

fn tileAt(index: i32) -> mat4x4f {
  return mat4x4f(other[index], other[index + ROW], other[index + 2 * ROW], other[index + 3 * ROW]);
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
  let outer = otherCells[4 * index + select(-1, 4, isOdd)];
  let shifted = select(vec4f(outer, beside.xyz), vec4f(beside.yzw, outer), isOdd);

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
  own[index] = select(vec4f(0.0), next, x < vec4i(select(0, NX, y < NY)));
}

fn main(invocation: u32) {
  let quad = i32(invocation) % QUADS;
  let y = 4 * (i32(invocation) / QUADS % TILES);
  let first = SLAB * (i32(invocation) / (QUADS * TILES));
  // The multiplier's term, -dt λ / (√2 ε). It is dropped where there is no interface.
  let growth = select(0.0, scheme.dtOverEpsilon2 * totals.y / totals.x, totals.x >= LEAST_INTERFACE);

  var below = tileAt(quadIndex(quad, y, first - 1));
  var here = tileAt(quadIndex(quad, y, first));
  for (var z = first; z < min(first + SLAB, NZ); z++) {
    let index = quadIndex(quad, y, z);
    let above = tileAt(index + SLICE);
    let south = mat4x4f(other[index - ROW], here[0], here[1], here[2]);
    let north = mat4x4f(here[1], here[2], here[3], other[index + 4 * ROW]);
    let around = below + above + south + north;
    update(quad, y, z, here[0], around[0], growth);
    update(quad, y + 1, z, here[1], around[1], growth);
    update(quad, y + 2, z, here[2], around[2], growth);
    update(quad, y + 3, z, here[3], around[3], growth);
    below = here;
    here = above;
  }
}
