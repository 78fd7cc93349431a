// Diagnostics, in cell units about the centre of the domain. Each invocation sums a run of cells
// along x and writes one record, in the order of `RECORD` in measure.ts.

struct Record {
  sum: f32, lowest: f32, highest: f32, potential: f32,
  gradient: f32, size: f32, x: f32, y: f32,
  z: f32, xx: f32, yy: f32, zz: f32,
  xy: f32, xz: f32, yz: f32,
}

var<storage, read> phi: array<f32>;
var<storage, read_write> records: array<Record>;

var<private> record: Record;

fn at(i: i32, j: i32, k: i32) -> f32 {
  return phi[ghostIndex(vec3i(i, j, k))];
}

// A piece of droplet of the given size, with its moments about its own point `origin`.
fn addPiece(origin: vec3f, size: f32, first: vec3f, squares: vec3f, xy: f32) {
  let p = origin - 0.5 * vec3f(CELLS);
  let moments = first + size * p;
  let shifted = squares + p * (moments + first);
  record.size += size;
  record.x += moments.x;
  record.y += moments.y;
  record.z += moments.z;
  record.xx += shifted.x;
  record.yy += shifted.y;
  record.zz += shifted.z;
  record.xy += xy + p.x * moments.y + p.y * first.x;
  record.xz += p.x * moments.z;
  record.yz += p.y * moments.z;
}

// Green's theorem for one side of a polygon.
fn addSide(origin: vec2f, a: vec2f, b: vec2f) {
  let twice = a.x * b.y - b.x * a.y;
  let xy = 2.0 * (a.x * a.y + b.x * b.y) + a.x * b.y + b.x * a.y;
  let squares = vec3f(a * a + a * b + b * b, 0.0) * twice / 12.0;
  addPiece(vec3f(origin, 0.5), twice / 2.0, vec3f(a + b, 0.0) * twice / 6.0, squares, xy * twice / 24.0);
}

// The marching-squares polygon of φ > 0 in a rectangle; `corners` go anticlockwise from `low`.
fn addPolygon(low: vec2f, high: vec2f, corners: vec4f) {
  let size = high - low;
  var values = corners;
  var xs = vec4f(0.0, size.x, size.x, 0.0);
  var ys = vec4f(0.0, 0.0, size.y, size.y);
  var first = vec2f();
  var last = vec2f();
  var started = false;
  for (var side = 0; side < 4; side++) {
    if (values.x > 0.0 || values.y > 0.0) {
      let tail = vec2f(xs.x, ys.x);
      let head = vec2f(xs.y, ys.y);
      let crossing = mix(tail, head, values.x / (values.x - values.y));
      let entry = select(crossing, tail, values.x > 0.0);
      let exit = select(crossing, head, values.y > 0.0);
      if (started) { addSide(low, last, entry); } else { first = entry; }
      addSide(low, entry, exit);
      started = true;
      last = exit;
    }
    values = values.yzwx;
    xs = xs.yzwx;
    ys = ys.yzwx;
  }
  addSide(low, last, first);
}

// Squares join cell centres. Beside a wall, only the half inside the domain counts; across a
// periodic side, the square before the first cell is the one after the last.
fn squareLow(cell: vec2i) -> vec2f {
  return select(max(vec2f(cell) + 0.5, vec2f()), vec2f(cell) + 0.5, PERIODIC.xy);
}

fn squareHigh(cell: vec2i) -> vec2f {
  return select(min(vec2f(cell) + 1.5, vec2f(CELLS.xy)), vec2f(cell) + 1.5, PERIODIC.xy);
}

fn addFullSquare(cell: vec2i) {
  let size = squareHigh(cell) - squareLow(cell);
  let area = size.x * size.y;
  let centre = vec3f(squareLow(cell) + 0.5 * size, 0.5);
  addPiece(centre, area, vec3f(), vec3f(size * size, 0.0) * area / 12.0, 0.0);
}

fn addCutSquare(cell: vec2i) {
  let i = cell.x;
  let j = cell.y;
  let corners = vec4f(at(i, j, 0), at(i + 1, j, 0), at(i + 1, j + 1, 0), at(i, j + 1, 0));
  addPolygon(squareLow(cell), squareHigh(cell), corners);
}

fn addCell(value: f32, ahead: vec3f) {
  let well = 1.0 - value * value;
  let rise = ahead - value;
  record.sum += value;
  record.lowest = min(record.lowest, value);
  record.highest = max(record.highest, value);
  record.potential += 0.25 * well * well;
  record.gradient += 0.5 * dot(rise, rise);
}

fn main(id: vec3u) {
  record.lowest = LARGEST;
  record.highest = -LARGEST;
  // In 2D, the squares start one row and one column before the cells.
  let before = 3 - DIMENSIONS;
  let j = i32(id.x) - before;
  let first = i32(id.y) * RUN - before;
  let k = i32(id.z);
  var behind = at(first - 1, j, k);
  var value = at(first, j, k);
  var above = at(first, j + 1, k);
  // One bit per square that the interface cuts. CPU adapters run both sides of a branch, so the
  // costly polygons wait for a loop of their own.
  var cut = 0u;
  for (var i = first; i < min(first + RUN, NX); i++) {
    let next = at(i + 1, j, k);
    let nextAbove = at(i + 1, j + 1, k);
    if (DIMENSIONS == 2) {
      if (i >= 0 && j >= 0) { addCell(value, vec3f(next, above, value)); }
      let counts = !any((vec2i(i, j) < vec2i()) & PERIODIC.xy);
      let inside = (vec4f(value, next, nextAbove, above) > vec4f()) & vec4<bool>(counts);
      if (all(inside)) { addFullSquare(vec2i(i, j)); }
      cut |= u32(any(inside) & !all(inside)) << u32(i - first);
    } else {
      let ahead = vec3f(next, above, at(i, j, k + 1));
      addCell(value, ahead);
      let slope = 0.5 * length(ahead - vec3f(behind, at(i, j - 1, k), at(i, j, k - 1)));
      let fraction = clamp(0.5 + value / max(slope, 1e-20), 0.0, 1.0);
      addPiece(vec3f(vec3i(i, j, k)) + 0.5, fraction, vec3f(), vec3f(), 0.0);
    }
    behind = value;
    value = next;
    above = nextAbove;
  }
  if (DIMENSIONS == 2) {
    for (; cut != 0u; cut &= cut - 1u) { addCutSquare(vec2i(first + i32(firstTrailingBit(cut)), j)); }
  }
  records[(id.z * launchExtent.y + id.y) * launchExtent.x + id.x] = record;
}
