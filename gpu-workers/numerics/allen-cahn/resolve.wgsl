// Writes out φ with its mass correction applied, one quad through ROWS rows.

var<storage, read> mass: Mass;

fn main(id: vec3u) {
  let beta = mass.beta;
  let quad = i32(id.x);
  let first = i32(id.y) * ROWS;
  for (var j = first; j < min(first + ROWS, NY); j++) {
    let row = i32(id.z) * NY + j;
    nextStore(quad, row, corrected(phiQuad(quad, row), beta));
  }
}
