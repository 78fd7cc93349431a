// One stage of a reduction: each invocation folds a run of values in order, with no barrier.

struct Span { count: u32, firstOutput: u32 }

var<storage, read> span: Span;
var<storage, read> values: array<vec4f>;
var<storage, read_write> folded: array<vec4f>;

const IS_MIN = vec4i(LANE_0, LANE_1, LANE_2, LANE_3) == vec4i(1);
const IS_MAX = vec4i(LANE_0, LANE_1, LANE_2, LANE_3) == vec4i(2);

fn main(index: u32) {
  let first = index * RUN;
  let end = min(first + RUN, span.count);
  var total = values[first];
  for (var i = first + 1u; i < end; i++) {
    let value = values[i];
    total = select(select(total + value, min(total, value), IS_MIN), max(total, value), IS_MAX);
  }
  folded[span.firstOutput + index] = total;
}
