// The implicit solve colours the cells like a chequerboard and stores each colour apart. A quad
// holds four cells of one colour from a run of eight. Zeros surround the grid: one quad after
// each row, one row after each slice, and at least one slice at each end.

var<uniform> scheme: Scheme;

const QUADS = PITCH / 8;
const ROW = QUADS + 1;
const SLICE = ROW * (NY + 1);

fn quadIndex(quad: i32, y: i32, z: i32) -> i32 {
  return (z + 1) * SLICE + y * ROW + quad;
}

// Whether a colour takes the odd x in a row. Red is 0 and black is 1.
fn takesOdd(colour: i32, y: i32, z: i32) -> bool {
  return ((colour + y + z) & 1) == 1;
}

fn cellsOf(quad: i32, isOdd: bool) -> vec4i {
  return 8 * quad + i32(isOdd) + vec4i(0, 2, 4, 6);
}
