// Lines along x. A group is four rows, and a short last group repeats the last row.

var<storage, read_write> field: array<f32>;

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
  return vec4f(field[at.x], field[at.y], field[at.z], field[at.w]);
}

fn storeField(position: i32, value: vec4f) {
  let at = rowStarts + position;
  field[at.x] = value.x;
  field[at.y] = value.y;
  field[at.z] = value.z;
  field[at.w] = value.w;
}
