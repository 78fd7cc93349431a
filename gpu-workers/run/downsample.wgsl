// One sample of a frame: the mean of its block of cells, from at most four cells along each axis.

var<uniform> region: Region;
var<storage, read> field: array<f32>;
var<storage, read_write> samples: array<f32>;

const TAPS = 4u;

fn main(id: vec3u) {
  let skip = (region.stride + TAPS - 1u) / TAPS;
  let low = region.low + id * region.stride;
  let high = min(low + region.stride, region.high);
  // Taps sit in the middle of the cells they stand for, unless the block is cut short.
  let first = min(low + skip / 2u, high - 1u);
  // A row's taps are taken together; those past the block's end repeat the first, with no weight.
  let columns = first.x + skip * vec4u(0, 1, 2, 3);
  let isTap = columns < vec4u(high.x);
  let taps = select(vec4u(first.x), columns, isTap);
  var sums = vec4f();
  var rows = 0.0;
  for (var k = first.z; k < high.z; k += skip) {
    for (var j = first.y; j < high.y; j += skip) {
      let at = (k * region.cells.y + j) * region.cells.x + taps;
      sums += vec4f(field[at.x], field[at.y], 0.0, 0.0);
      if (ROW_TAPS == 4) { sums += vec4f(0.0, 0.0, field[at.z], field[at.w]); }
      rows += 1.0;
    }
  }
  let sum = dot(select(vec4f(), sums, isTap), vec4f(1.0));
  let count = rows * dot(vec4f(isTap), vec4f(1.0));
  samples[(id.z * region.size.y + id.y) * region.size.x + id.x] = sum / count;
}
