// A vector is a stack of planes whose sides are padded with zeros to whole vec4f.

var<storage, read> input: array<vec4f>;
var<storage, read_write> output: array<vec4f>;
// [unknown][DEPTH][DEPTH]
var<storage, read> matrices: array<vec4f>;
// [plane][plane within its block][y][x]
var<storage, read> blocks: array<vec4f>;

const PLANE = DEPTH * BREADTH / 4;
const TILES = PLANE / 4;

// output[j][i] = Σₖ input[k][j] · matrix[k][i], on a 4×4 tile of a plane of DEPTH rows.
// It transposes the plane, so a second pass does the other axis.
fn transform(index: u32) {
  let plane = index / TILES;
  let tileI = index % (DEPTH / 4);
  let tileJ = index % TILES / (DEPTH / 4);
  let firstInput = plane * PLANE + tileJ;
  let firstEntry = plane / TIME_SHAPES * (DEPTH * DEPTH / 4) + tileI;
  var tile = mat4x4f();
  for (var k = 0u; k < DEPTH; k++) {
    let values = input[firstInput + k * (BREADTH / 4)];
    let entries = matrices[firstEntry + k * (DEPTH / 4)];
    tile += mat4x4f(values.x * entries, values.y * entries, values.z * entries, values.w * entries);
  }
  for (var j = 0u; j < 4; j++) {
    output[plane * PLANE + (tileJ * 4 + j) * (DEPTH / 4) + tileI] = tile[j];
  }
}

fn applyBlocks(index: u32) {
  let plane = index / PLANE;
  let place = index % PLANE;
  let firstPlane = plane - plane % BLOCK_SIZE;
  var sum = vec4f();
  for (var k = 0u; k < BLOCK_SIZE; k++) {
    sum += blocks[(plane * BLOCK_SIZE + k) * PLANE + place] * input[(firstPlane + k) * PLANE + place];
  }
  output[index] = sum;
}
