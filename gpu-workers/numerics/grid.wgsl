// A cell-centred grid in C order, from the constants of `gridSource`. 2D is one layer of 3D.

const CELLS = vec3i(NX, NY, NZ);
const PERIODIC = vec3<bool>(PERIODIC_X, PERIODIC_Y, PERIODIC_Z);

// The cell that a ghost copies: its periodic image, or its mirror image in the wall.
// It holds for ghosts up to one domain length outside.
fn fold(index: i32, count: i32, periodic: bool) -> i32 {
  if (periodic) {
    return index + select(0, count, index < 0) - select(0, count, index >= count);
  }
  return min(max(index, -1 - index), 2 * count - 1 - index);
}

fn cellIndex(cell: vec3i) -> i32 {
  return (cell.z * NY + cell.y) * NX + cell.x;
}

// The index of a cell, or of the cell that a ghost stands for.
fn ghostIndex(cell: vec3i) -> i32 {
  return cellIndex(vec3i(
    fold(cell.x, NX, PERIODIC_X),
    fold(cell.y, NY, PERIODIC_Y),
    select(0, fold(cell.z, NZ, PERIODIC_Z), DIMENSIONS == 3),
  ));
}

fn unit(axis: i32) -> vec3i {
  return vec3i(vec3i(axis) == vec3i(0, 1, 2));
}
