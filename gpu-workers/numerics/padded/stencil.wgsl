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
var<private> firstQuad: i32;

fn quadIndexIn(component: i32, site: vec3i) -> i32 {
  return firstQuad + ((component * FIELD_SIZE + site.x + site.y * ROW + site.z * LAYER) >> 2);
}

fn quadIndex(site: vec3i) -> i32 {
  return quadIndexIn(0, site);
}

fn componentAt(field: Field, component: i32, site: vec3i) -> vec4f {
  let low = field[quadIndexIn(component, site)];
  let high = field[quadIndexIn(component, site + vec3i(3, 0, 0))];
  let even = select(low, vec4f(low.zw, high.xy), (site.x & 2) != 0);
  let odd = select(vec4f(low.yzw, high.x), vec4f(low.w, high.xyz), (site.x & 2) != 0);
  return select(even, odd, (site.x & 1) != 0);
}

fn at(field: Field, site: vec3i) -> vec4f {
  return componentAt(field, 0, site);
}

// Which of a site's four cells lie in the domain.
fn isInside(site: vec3i) -> vec4<bool> {
  let cell = firstCell + site;
  return (cell.x + vec4i(0, 1, 2, 3) < vec4i(NX)) & vec4<bool>(cell.y < NY);
}

fn main(id: vec3u) {
  firstCell = vec3i(id) * vec3i(4, ROWS, 1);
  firstQuad = paddedIndex(firstCell) >> 2;
  // A store would keep the compiler from reusing earlier loads, so all stores come last.
  var results: array<Result, ROWS>;
  for (var row = 0; row < ROWS; row++) {
    results[row] = compute(vec3i(0, row, 0));
  }
  for (var row = 0; row < ROWS; row++) {
    commit(vec3i(0, row, 0), results[row]);
  }
}
