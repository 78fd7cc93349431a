// Addresses in the layout of `PaddedGrid`.

fn paddedIndex(cell: vec3i) -> i32 {
  return ORIGIN + cell.x + cell.y * ROW + cell.z * LAYER;
}

// Corner 0 to CORNERS - 1 of the unit square or cube.
fn cornerOffset(corner: i32) -> vec3i {
  return vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
}

// The first of the RUN cells that an invocation takes along a row of a box of `cells`.
fn runStart(index: u32, cells: vec3i) -> vec3i {
  let runsPerRow = (cells.x + RUN - 1) / RUN;
  let row = i32(index) / runsPerRow;
  return vec3i(i32(index) % runsPerRow * RUN, row % cells.y, row / cells.y);
}
