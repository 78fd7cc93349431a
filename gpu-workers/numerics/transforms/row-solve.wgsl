// Solves (s - second difference) x = f along each row in place, by Thomas's algorithm. It costs
// half of what a transform there and back does. One invocation takes one row.

const QUADS_PER_ROW = (NX + 3) / 4;

var<uniform> response: Response;
var<uniform> ends: Ends;
var<storage, read> rowEigenvalues: array<f32>;
var<storage, read_write> field: array<vec4f>;
var<storage, read_write> inversePivots: array<vec4f>;

fn main(index: u32) {
  let first = paddedIndex(vec3i(0, i32(index) % NY, i32(index) / NY)) / 4;
  let scale = 1.0 / response.polynomial.y;
  let shift = response.polynomial.x * scale + rowEigenvalues[index];
  // Pivots are built from positive parts, so that a tiny shift survives float32.
  var carried = ends.stiffness;
  var value = 0.0;
  for (var quad = 0; quad < QUADS_PER_ROW; quad++) {
    var values = field[first + quad] * scale;
    var inverses = vec4f();
    for (var lane = 0; lane < LANES; lane++) {
      let cell = 4 * quad + lane;
      let isUnknown = cell >= ends.firstUnknown && cell < NX;
      let excess = shift + carried;
      let pivot = excess + select(1.0, ends.stiffness, cell == NX - 1);
      // A zero pivot ends a singular row, whose last value is then zero.
      inverses[lane] = select(0.0, 1.0 / pivot, isUnknown && pivot > 0.0);
      carried = select(carried, excess * inverses[lane], isUnknown);
      value = select(0.0, (values[lane] + value) * inverses[lane], isUnknown);
      values[lane] = value;
    }
    field[first + quad] = values;
    inversePivots[first + quad] = inverses;
  }
  value = 0.0;
  for (var quad = QUADS_PER_ROW - 1; quad >= 0; quad--) {
    var values = field[first + quad];
    let inverses = inversePivots[first + quad];
    for (var lane = 0; lane < LANES; lane++) {
      value = values[3 - lane] + inverses[3 - lane] * value;
      values[3 - lane] = value;
    }
    field[first + quad] = values;
  }
}
