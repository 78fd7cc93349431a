// Moves residuals down and corrections up. The factors undo each level's scaling by its own h.

var<uniform> finer: Lattice;
var<uniform> coarser: Lattice;
var<storage, read> finerResidual: array<Lanes>;
var<storage, read_write> load: array<vec4f>;
var<storage, read> coarserFlow: array<Lanes>;
var<storage, read_write> flow: array<Lanes>;
var<storage, read> finerMaterial: array<Lanes>;
var<storage, read> coarserMaterial: array<Lanes>;

// A coarse face's flow divides among its fine faces by their conductance, so little enters a solid.
fn fineConductance(at: i32, axis: i32) -> f32 {
  return 1.0 / (finerMaterial[at][axis] + 2.0);
}

fn coarseResistance(at: i32, axis: i32) -> f32 {
  return 0.25 * coarserMaterial[at][axis] + 2.0;
}

fn restrictMomentum(cell: vec3i, axis: i32) -> f32 {
  if (axis >= DIMENSIONS) {
    return 0.0;
  }
  var mean = 0.0;
  for (var tap = 0; tap < FACE_TAPS; tap++) {
    let fine = siteIn(finer, 2 * cell + tapOffset(tap, axis));
    mean += tapWeight(tap) * fineConductance(fine, axis) * finerResidual[fine][axis];
  }
  return 4.0 * mean * coarseResistance(site(cell), axis);
}

fn restrictResidual(id: vec3u) {
  let cell = vec3i(id);
  var continuity = 0.0;
  for (var child = 0; child < CHILDREN; child++) {
    continuity += finerResidual[siteIn(finer, 2 * cell + childOffset(child))][PRESSURE];
  }
  load[site(cell)] = vec4f(
    restrictMomentum(cell, 0),
    restrictMomentum(cell, 1),
    restrictMomentum(cell, 2),
    2.0 * continuity / CHILDREN,
  );
}

// The drive on the fluid is linear along a velocity's own direction and constant across it.
fn prolongCorrection(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  let parent = siteIn(coarser, cell / 2);
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let next = siteIn(coarser, (cell + unit(axis)) / 2);
    let drive = coarserFlow[parent][axis] * coarseResistance(parent, axis)
      + coarserFlow[next][axis] * coarseResistance(next, axis);
    flow[here][axis] += 0.5 * drive * fineConductance(here, axis);
  }
  flow[here][PRESSURE] += 0.5 * coarserFlow[parent][PRESSURE];
}
