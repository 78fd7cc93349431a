// The vector updates of conjugate gradients. The scalars stay on the device, and the solution
// freezes once the stop rule holds, so it does not matter how often the host looks.

struct Status {
  // residual · preconditioned residual: now, and at the start
  size: f32,
  initial: f32,
  // The share of the old direction in the new one.
  keep: f32,
  iterations: f32,
  isDone: f32,
}

var<uniform> limits: Limits;
var<storage, read_write> status: Status;
// The last dot product, as four sums.
var<storage, read> total: vec4f;
var<storage, read> left: array<vec4f>;
var<storage, read> right: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read_write> correction: array<vec4f>;
var<storage, read_write> residual: array<vec4f>;
var<storage, read_write> direction: array<vec4f>;
var<storage, read> product: array<vec4f>;
var<storage, read> preconditioned: array<vec4f>;

fn lastDotProduct() -> f32 {
  return total.x + total.y + total.z + total.w;
}

fn multiply(index: u32) {
  var sum = vec4f();
  for (var i = index * RUN; i < min((index + 1) * RUN, LENGTH); i++) {
    sum += left[i] * right[i];
  }
  partials[index] = sum;
}

fn begin(index: u32) {
  let size = lastDotProduct();
  status = Status(size, size, 0, 0, f32(!isFinite(size) || size == 0));
}

fn descend(index: u32) {
  if (status.isDone != 0) { return; }
  let step = status.size / lastDotProduct();
  correction[index] += step * direction[index];
  residual[index] -= step * product[index];
}

fn review(index: u32) {
  if (status.isDone != 0) { return; }
  let size = lastDotProduct();
  let iterations = status.iterations + 1;
  let hasConverged = abs(size) <= limits.squaredTolerance * status.initial;
  let isDone = !isFinite(size) || hasConverged || iterations >= limits.maxIterations;
  status = Status(size, status.initial, size / status.size, iterations, f32(isDone));
}

fn turn(index: u32) {
  direction[index] = preconditioned[index] + status.keep * direction[index];
}
