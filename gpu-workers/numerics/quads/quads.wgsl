// A quad is four neighbouring cells of a row. Rows are numbered through all layers.

const QUADS = (NX + 3) / 4;

fn ghostRow(j: i32, k: i32) -> i32 {
  return select(0, fold(k, NZ, PERIODIC_Z), DIMENSIONS == 3) * NY + fold(j, NY, PERIODIC_Y);
}

// The values with those past the end of the row set to zero, for sums.
fn withinRow(quad: i32, values: vec4f) -> vec4f {
  if (NX % 4 == 0) { return values; }
  return select(vec4f(), values, 4 * quad + vec4i(0, 1, 2, 3) < vec4i(NX));
}

fn total(values: vec4f) -> f32 {
  return (values.x + values.y) + (values.z + values.w);
}
