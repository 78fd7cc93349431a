// Builds each level's material and relaxation weights from the design.

var<uniform> finer: Lattice;
var<storage, read> phi: array<f32>;
var<storage, read> prescribed: array<Prescribed>;
var<storage, read> finerMaterial: array<Lanes>;
var<storage, read_write> weights: array<vec4f>;

fn dragAt(at: i32) -> f32 {
  return drag(phi[at], prescribed[at].fixed);
}

fn materialFromDesign(id: vec3u) {
  let here = site(vec3i(id));
  let own = dragAt(here);
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    material[here][axis] = forceScale() * 0.5 * (own + dragAt(here - stride(axis)));
  }
  if (VARIABLE_VISCOSITY) {
    material[here][VISCOSITY] = blend(physics.viscosity, phi[here]) / physics.viscosity.y;
  }
}

fn meanFinerViscosity(cell: vec3i) -> f32 {
  var total = 0.0;
  for (var child = 0; child < CHILDREN; child++) {
    let fine = min(2 * cell + childOffset(child), finer.cells - 1);
    total += finerMaterial[siteIn(finer, fine)][VISCOSITY];
  }
  return total / CHILDREN;
}

// Averages conductance and not drag, so that a narrow channel stays open on coarse grids.
fn coarseDrag(cell: vec3i, axis: i32, viscosity: f32) -> f32 {
  var conductance = 0.0;
  for (var tap = 0; tap < FACE_TAPS; tap++) {
    let fine = 2 * cell + tapOffset(tap, axis);
    let open = 1.0 / (finerMaterial[siteIn(finer, fine)][axis] + 2.0 * viscosity);
    conductance += select(0.0, tapWeight(tap) * open, all(fine < finer.cells));
  }
  return max(0.0, 4.0 * (1.0 / conductance - 2.0 * viscosity));
}

fn materialFromFiner(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  var viscosity = 1.0;
  if (VARIABLE_VISCOSITY) {
    viscosity = meanFinerViscosity(cell);
    material[here][VISCOSITY] = viscosity;
  }
  material[here][0] = coarseDrag(cell, 0, viscosity);
  material[here][1] = coarseDrag(cell, 1, viscosity);
  if (IS_3D) {
    material[here][2] = coarseDrag(cell, 2, viscosity);
  }
}

// The inverse of a face's diagonal entry, and zero on the boundary.
fn faceWeight(cell: vec3i, axis: i32) -> f32 {
  var diagonal = material[site(cell)][axis];
  for (var towards = 0; towards < DIMENSIONS; towards++) {
    diagonal += coupling(cell, axis, towards, -1) + coupling(cell, axis, towards, 1);
  }
  return select(0.0, 1.0 / diagonal, isInnerFace(cell, axis));
}

fn faceWeights(cell: vec3i, axis: i32) -> vec2f {
  if (axis >= DIMENSIONS) {
    return vec2f();
  }
  return vec2f(faceWeight(cell, axis), faceWeight(cell + unit(axis), axis));
}

// The weights of the low faces, then the inverse of the sum over all the cell's faces.
fn computeWeights(id: vec3u) {
  let cell = vec3i(id);
  let x = faceWeights(cell, 0);
  let y = faceWeights(cell, 1);
  let z = faceWeights(cell, 2);
  weights[site(cell)] = vec4f(x[0], y[0], z[0], 1.0 / dot(x + y + z, vec2f(1.0)));
}
