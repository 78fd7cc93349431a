// The coefficients of the Stokes–Brinkman operator on one level, in units of h and μ.

// The drag a = αh²/μ on each low face, then the cell's viscosity.
var<storage, read_write> material: array<Lanes>;
const VISCOSITY = 3;

fn viscosityAt(cell: vec3i) -> f32 {
  return material[mirrorSite(cell)][VISCOSITY];
}

// How strongly viscosity ties the low face of `cell` to the like face on one `side` of it along
// `towards`. A wall is only half a cell away.
fn coupling(cell: vec3i, axis: i32, towards: i32, side: i32) -> f32 {
  let closeness = select(1.0, 2.0, (towards != axis) & facesWall(cell, towards, side));
  if (!VARIABLE_VISCOSITY) {
    return closeness;
  }
  let behind = cell - unit(axis);
  if (towards == axis) {
    return viscosityAt(select(behind, cell, side > 0));
  }
  let shift = side * unit(towards);
  let near = viscosityAt(cell) + viscosityAt(behind);
  return closeness * 0.25 * (near + viscosityAt(cell + shift) + viscosityAt(behind + shift));
}
