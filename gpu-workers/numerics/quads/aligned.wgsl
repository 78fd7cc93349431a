// Rows hold whole quads, so one vector load serves. A wall's ghost quad is its neighbour reversed.
var<storage, ACCESS> NAME: array<vec4f>;

fn NAMEQuad(quad: i32, row: i32) -> vec4f {
  return NAME[row * QUADS + quad];
}

fn NAMEGhostQuad(quad: i32, row: i32) -> vec4f {
  let values = NAMEQuad(fold(quad, QUADS, PERIODIC_X), row);
  return select(values, values.wzyx, !PERIODIC_X && (quad < 0 || quad >= QUADS));
}

fn NAMEGhostCell(column: i32, row: i32) -> f32 {
  let folded = fold(column, NX, PERIODIC_X);
  return NAME[row * QUADS + (folded >> 2)][folded & 3];
}

// For writing:
fn NAMEStore(quad: i32, row: i32, values: vec4f) {
  NAME[row * QUADS + quad] = values;
}
