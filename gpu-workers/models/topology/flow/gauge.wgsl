// Shifts the pressure to a mean of zero. The pressure of a ghost is zero and stays so.

var<storage, read_write> flow: array<Lanes>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read> total: vec4f;

fn sumPressure(index: u32) {
  var sum = 0.0;
  for (var at = index * RUN; at < min((index + 1u) * RUN, arrayLength(&flow)); at++) {
    sum += flow[at][PRESSURE];
  }
  partials[index] = vec4f(sum);
}

fn subtractMean(id: vec3u) {
  let cells = vec3f(lattice.cells);
  flow[site(vec3i(id))][PRESSURE] -= total.x / (cells.x * cells.y * cells.z);
}
