// Lines along x. A group is four rows, and a short last group repeats the last row.

var<storage, read> source: array<f32>;
var<storage, read_write> destination: array<f32>;

var<private> rowStarts: vec4i;

// Picks this invocation's group, and returns its number among the `count` that share the group.
fn enterGroup(index: u32, count: u32) -> i32 {
  group = i32(index / count);
  let rows = min(4 * group + vec4i(0, 1, 2, 3), vec4i(NY * NZ - 1));
  rowStarts = line.firstValue + ORIGIN + rows % NY * ROW + rows / NY * LAYER;
  return i32(index % count);
}

fn scratchIndex(position: i32) -> i32 {
  return group * LENGTH + position;
}

fn loadField(position: i32) -> vec4f {
  let at = rowStarts + position;
  return vec4f(source[at.x], source[at.y], source[at.z], source[at.w]);
}

fn storeField(position: i32, value: vec4f) {
  let at = rowStarts + position;
  var total = value;
  if (ADDS) { total += vec4f(destination[at.x], destination[at.y], destination[at.z], destination[at.w]); }
  destination[at.x] = total.x;
  destination[at.y] = total.y;
  destination[at.z] = total.z;
  destination[at.w] = total.w;
}
