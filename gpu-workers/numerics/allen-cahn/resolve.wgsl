// Writes out φ with its mass correction applied.

var<storage, read> mass: Mass;

fn main(id: vec3u) {
  let quad = i32(id.x);
  let row = i32(id.z) * NY + i32(id.y);
  nextStore(quad, row, corrected(phiQuad(quad, row), mass.beta));
}
