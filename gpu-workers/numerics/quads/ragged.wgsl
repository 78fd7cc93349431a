// Rows end in a partial quad, so cells are gathered one by one, with ghosts past the end.
var<storage, ACCESS> NAME: array<f32>;

fn NAMEGhostCell(column: i32, row: i32) -> f32 {
  return NAME[row * NX + fold(min(column, NX + 3), NX, PERIODIC_X)];
}

fn NAMEQuad(quad: i32, row: i32) -> vec4f {
  let first = 4 * quad;
  return vec4f(
    NAMEGhostCell(first, row),
    NAMEGhostCell(first + 1, row),
    NAMEGhostCell(first + 2, row),
    NAMEGhostCell(first + 3, row),
  );
}

fn NAMEGhostQuad(quad: i32, row: i32) -> vec4f {
  return NAMEQuad(quad, row);
}

// For writing:
fn NAMEStore(quad: i32, row: i32, values: vec4f) {
  for (var lane = 0; lane < min(4, NX - 4 * quad); lane++) {
    NAME[row * NX + 4 * quad + lane] = values[lane];
  }
}
