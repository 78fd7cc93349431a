// The vector updates of preconditioned conjugate gradients. Each invocation takes RUN values.

// Each total is spread over four lanes. Slots: r·z, d·Ad, and r·z of the iteration before.
var<storage, read_write> totals: array<vec4f, 3>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read> left: array<vec4f>;
var<storage, read> right: array<vec4f>;
var<storage, read> preconditioned: array<vec4f>;
var<storage, read> product: array<vec4f>;
var<storage, read_write> direction: array<vec4f>;
var<storage, read_write> residual: array<vec4f>;
var<storage, read_write> solution: array<vec4f>;

// Zero once the residual has vanished.
fn ratioOfTotals(numerator: i32, denominator: i32) -> f32 {
  let divisor = dot(totals[denominator], vec4f(1.0));
  return select(0.0, dot(totals[numerator], vec4f(1.0)) / divisor, divisor > 0.0);
}

fn runEnd(index: u32) -> u32 {
  return min((index + 1u) * RUN, QUADS);
}

fn multiplyAndSum(index: u32) {
  var total = vec4f();
  for (var i = index * RUN; i < runEnd(index); i++) {
    total += left[i] * right[i];
  }
  partials[index] = total;
}

fn turn(index: u32) {
  let beta = ratioOfTotals(0, 2);
  for (var i = index * RUN; i < runEnd(index); i++) {
    direction[i] = preconditioned[i] + beta * direction[i];
  }
}

fn advance(index: u32) {
  let alpha = ratioOfTotals(0, 1);
  for (var i = index * RUN; i < runEnd(index); i++) {
    solution[i] += alpha * direction[i];
    residual[i] -= alpha * product[i];
  }
  if (index == 0u) { totals[2] = totals[0]; }
}
