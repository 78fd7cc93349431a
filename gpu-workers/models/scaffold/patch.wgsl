// Diagnostics divide the grid into patches, four cells wide and up to eight rows long. For each
// axis, bit 4 * row + column of a patch's word marks an edge that crosses φ = ½.

const QUADS = PITCH / 4;
const PATCHES = (NY + PATCH_ROWS - 1) / PATCH_ROWS;
const PATCH_COUNT = QUADS * PATCHES * NZ;

fn patchCorner(invocation: u32) -> vec3i {
  let index = i32(invocation);
  return vec3i(4 * (index % QUADS), PATCH_ROWS * (index / QUADS % PATCHES), index / (QUADS * PATCHES));
}
