// Addresses in the layout of `PaddedGrid`.

fn paddedIndex(cell: vec3i) -> i32 {
  return ORIGIN + cell.x + cell.y * ROW + cell.z * LAYER;
}

// Corner 0 to CORNERS - 1 of the unit square or cube.
fn cornerOffset(corner: i32) -> vec3i {
  return vec3i(corner & 1, (corner >> 1) & 1, corner >> 2);
}

// The first of the RUN cells that an invocation of a row kernel takes.
fn runStart(id: vec3u) -> vec3i {
  return vec3i(id) * vec3i(RUN, 1, 1);
}
