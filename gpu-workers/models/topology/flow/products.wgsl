// Each cell's share of the inner products of two flows a and b. Weighted by the cells' α and μ,
// they sum to exactly the operator's bilinear form. The kernel supplies `velocities(site, axis)`,
// the pair (a, b) on a low face.

fn product(pair: vec2f) -> f32 {
  return pair.x * pair.y;
}

// a·b
fn velocityProduct(cell: vec3i) -> f32 {
  let here = site(cell);
  var total = 0.0;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    total += product(velocities(here, axis)) + product(velocities(here + stride(axis), axis));
  }
  return 0.5 * total;
}

// The shear on the two edges beside one face. Four cells share an edge.
fn shearProduct(cell: vec3i, face: i32, axis: i32, own: vec2f) -> f32 {
  var total = 0.0;
  for (var turn = 1; turn < DIMENSIONS; turn++) {
    let towards = (axis + turn) % DIMENSIONS;
    let below = product(velocities(face - stride(towards), axis) - own);
    let above = product(velocities(face + stride(towards), axis) - own);
    total += select(0.25, 1.0, facesWall(cell, towards, -1)) * below;
    total += select(0.25, 1.0, facesWall(cell, towards, 1)) * above;
  }
  return total;
}

fn strainProductAlong(cell: vec3i, axis: i32) -> f32 {
  if (axis >= DIMENSIONS) {
    return 0.0;
  }
  let here = site(cell);
  let next = here + stride(axis);
  let low = velocities(here, axis);
  let high = velocities(next, axis);
  let shear = shearProduct(cell, here, axis, low) + shearProduct(cell, next, axis, high);
  return product(high - low) + shear;
}

// ∇a:∇b
fn strainProduct(cell: vec3i) -> f32 {
  let inPlane = strainProductAlong(cell, 0) + strainProductAlong(cell, 1);
  return (inPlane + strainProductAlong(cell, 2)) / (physics.h * physics.h);
}
