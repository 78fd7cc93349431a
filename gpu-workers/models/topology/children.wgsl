// The fine cells and faces that make up a coarse one.

const CHILDREN = 1 << DIMENSIONS;

fn childOffset(child: i32) -> vec3i {
  return vec3i(child & 1, (child >> 1) & 1, child >> 2);
}

// A coarse face averages three layers of fine faces, with weights ¼, ½, ¼ along its normal.
const FACES_PER_LAYER = CHILDREN / 2;
const FACE_TAPS = 3 * FACES_PER_LAYER;

fn tapOffset(tap: i32, axis: i32) -> vec3i {
  let across = childOffset(tap % FACES_PER_LAYER);
  return (tap / FACES_PER_LAYER - 1) * unit(axis)
    + across.x * unit((axis + 1) % DIMENSIONS)
    + across.y * unit((axis + 2) % DIMENSIONS);
}

fn tapWeight(tap: i32) -> f32 {
  return select(0.25, 0.5, tap / FACES_PER_LAYER == 1) / FACES_PER_LAYER;
}
