// Runs a stencil over a padded grid, four cells along x at a time. The kernel defines:
//
//   alias Result = ...;
//   fn compute(site: vec3i) -> Result     reads fields through `at`
//   fn commit(site: vec3i, result: Result)   stores at `quadIndex(site)`
//
// A site is an offset in cells from the invocation's first quad. Every site is a constant once
// loops are unrolled, so the compiler loads each quad once however often a formula names it.

alias Field = ptr<storage, array<vec4f>, read>;

var<private> firstCell: vec3i;
// Its distance from the grid's first quad.
var<private> firstQuad: u32;

fn quadIndexIn(component: i32, site: vec3i) -> u32 {
  return firstQuad + (u32(component * FIELD_SIZE + paddedIndex(site)) >> 2);
}

fn quadIndex(site: vec3i) -> u32 {
  return quadIndexIn(0, site);
}

// Kept short and free of calls: it is inlined hundreds of times, which dominates compile time.
fn at(field: Field, site: vec3i) -> vec4f {
  let offset = dot(vec4u(vec4i(site, 1)), vec4u(1, ROW, LAYER, ORIGIN));
  let low = field[firstQuad + (offset >> 2)];
  let high = field[firstQuad + ((offset + 3) >> 2)];
  let shifts = mat4x4f(low, vec4f(low.yzw, high.x), vec4f(low.zw, high.xy), vec4f(low.w, high.xyz));
  return shifts[offset & 3];
}

fn componentAt(field: Field, component: i32, site: vec3i) -> vec4f {
  return at(field, site + vec3i(component * FIELD_SIZE, 0, 0));
}

// Which of a site's four cells lie in the domain.
fn isInside(site: vec3i) -> vec4<bool> {
  let cell = firstCell + site;
  return (cell.x + vec4i(0, 1, 2, 3) < vec4i(NX)) & vec4<bool>(cell.y < NY);
}

fn main(index: u32) {
  const BLOCKS = vec2u((NX + 3) / 4, (NY + ROWS - 1) / ROWS);
  let block = vec3u(index % BLOCKS.x, index / BLOCKS.x % BLOCKS.y, index / (BLOCKS.x * BLOCKS.y));
  firstCell = vec3i(block) * vec3i(4, ROWS, 1);
  firstQuad = u32(paddedIndex(firstCell) - ORIGIN) >> 2;
  // A store would keep the compiler from reusing earlier loads, so all stores come last.
  var results: array<Result, ROWS>;
  for (var row = 0; row < ROWS; row++) {
    results[row] = compute(vec3i(0, row, 0));
  }
  for (var row = 0; row < ROWS; row++) {
    commit(vec3i(0, row, 0), results[row]);
  }
}
