// Lines along y or z. A group is the four lines through one quad of a row.

const QUADS_PER_ROW = (NX + 3) / 4;
const LINE_STRIDE = select(LAYER, ROW, AXIS == 1) / 4;
const SHEET_STRIDE = select(ROW, LAYER, AXIS == 1) / 4;

var<storage, read> source: array<vec4f>;
var<storage, read_write> destination: array<vec4f>;

var<private> firstQuad: i32;
var<private> isLine: vec4<bool>;

// Picks this invocation's group, and returns its number among the `count` that share the group.
fn enterGroup(index: u32, count: u32) -> i32 {
  group = i32(index % GROUPS);
  let quad = group % QUADS_PER_ROW;
  firstQuad = (line.firstValue + ORIGIN) / 4 + quad + group / QUADS_PER_ROW * SHEET_STRIDE;
  isLine = 4 * quad + vec4i(0, 1, 2, 3) < vec4i(NX);
  return i32(index / GROUPS);
}

fn scratchIndex(position: i32) -> i32 {
  return position * GROUPS + group;
}

// Padding would leak its rounding errors into the line with which it forms a complex number.
fn loadField(position: i32) -> vec4f {
  return select(vec4f(), source[firstQuad + position * LINE_STRIDE], isLine);
}

fn storeField(position: i32, value: vec4f) {
  let at = firstQuad + position * LINE_STRIDE;
  var total = value;
  if (ADDS) { total += select(vec4f(), destination[at], isLine); }
  destination[at] = total;
}
