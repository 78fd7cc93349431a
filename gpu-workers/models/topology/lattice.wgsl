// One level of a staggered grid inside a layer of ghost sites. A site holds its cell's values and
// those of the cell's low faces, so the high boundary's faces lie in the ghost layer.

var<uniform> lattice: Lattice;

// A site of a flow: the velocity through each low face, then the pressure.
alias Lanes = array<f32, 4>;
const PRESSURE = 3;
const IS_3D = DIMENSIONS == 3;

fn unit(axis: i32) -> vec3i {
  return vec3i(vec3i(axis) == vec3i(0, 1, 2));
}

fn siteIn(level: Lattice, cell: vec3i) -> i32 {
  let layer = select(0, cell.z + 1, IS_3D);
  return (layer * (level.cells.y + 2) + cell.y + 1) * (level.cells.x + 2) + cell.x + 1;
}

fn site(cell: vec3i) -> i32 {
  return siteIn(lattice, cell);
}

// The distance between the sites of two neighbours.
fn stride(axis: i32) -> i32 {
  return site(unit(axis)) - site(vec3i(0));
}

// The site of a cell, or of the cell that a ghost mirrors.
fn mirrorSite(cell: vec3i) -> i32 {
  return site(clamp(cell, vec3i(0), lattice.cells - 1));
}

fn isInside(cell: vec3i) -> bool {
  return all(cell >= vec3i(0)) & all(cell < lattice.cells);
}

// Whether the low face of `cell` lies between two cells.
fn isInnerFace(cell: vec3i, axis: i32) -> bool {
  return isInside(cell) & (cell[axis] > 0);
}

// Whether a step to `side` (−1 or 1) along an axis leaves the domain.
fn facesWall(cell: vec3i, axis: i32, side: i32) -> bool {
  return cell[axis] == select(0, lattice.cells[axis] - 1, side > 0);
}

// Of each pair of cells along x, the one with this colour of the chequerboard.
fn colouredCell(pair: vec3u, colour: u32) -> vec3i {
  return vec3i(vec3u(2u * pair.x + ((pair.y + pair.z + colour) & 1u), pair.yz));
}
