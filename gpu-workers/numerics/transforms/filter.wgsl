// The last pass to modes, a scaling of each mode, and the first pass back, all in registers.

// The gain 1 / (x + y λ + z λ²) at eigenvalue λ, and the gain at λ = 0.
var<uniform> response: Response;
// Per group: its four lines' eigenvalues along the other axes.
var<storage, read> groupEigenvalues: array<vec4f>;

fn gain(eigenvalues: vec4f) -> vec4f {
  let terms = response.polynomial;
  let inverse = 1.0 / (terms.x + eigenvalues * (terms.y + eigenvalues * terms.z));
  return select(inverse, vec4f(response.meanGain), eigenvalues == vec4f());
}

fn respond(index: u32) {
  let j = enterGroup(index, PAIRS);
  let across = groupEigenvalues[group];
  var result = toModes(j);
  for (var r = 0; r < RADIX; r++) {
    result.own[r] *= gain(across + modes[j + r * STRIDE].z);
    result.mirror[r] *= gain(across + modes[mirrorOf(j + r * STRIDE)].z);
  }
  fromModes(j, result);
}
