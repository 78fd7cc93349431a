// One sample of a frame: the mean of its block of cells, from at most TAPS cells along each axis.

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
  var sum = 0.0;
  var count = 0.0;
  for (var k = first.z; k < high.z; k += skip) {
    for (var j = first.y; j < high.y; j += skip) {
      for (var i = first.x; i < high.x; i += skip) {
        sum += field[(k * region.cells.y + j) * region.cells.x + i];
        count += 1.0;
      }
    }
  }
  samples[(id.z * region.size.y + id.y) * region.size.x + id.x] = sum / count;
}
