// Finds β from each invocation's sums of the step's change in φ* (x) and of √F (y).

var<uniform> params: Params;
var<storage, read> sums: array<vec4f>;
var<storage, read_write> mass: Mass;

fn main(index: u32) {
  var sum = vec2f();
  for (var i = 0; i < COUNT; i++) {
    sum += sums[i].xy;
  }
  let deficit = select(0.0, mass.deficit - sum.x, params.conserveMass == 1u);
  mass = Mass(deficit, select(0.0, deficit / sum.y, sum.y >= 1e-6));
}
