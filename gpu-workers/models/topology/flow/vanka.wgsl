// Diagonal Vanka relaxation: a cell's pressure and all its faces are solved together.

var<uniform> sweep: Sweep;
var<storage, read> weights: array<Lanes>;
var<storage, read_write> relaxed: array<Lanes>;

const DAMPING = 0.7;
const COARSEST_SWEEPS = 16;

// Each pair is (low face, high face).
struct Faces { velocity: vec2f, weight: vec2f, change: vec2f }

fn facesAlong(cell: vec3i, axis: i32, pressure: f32) -> Faces {
  if (axis >= DIMENSIONS) {
    return Faces();
  }
  let here = site(cell);
  let next = here + stride(axis);
  let low = Face(flowAt(here, axis), pressure - flowAt(here - stride(axis), PRESSURE));
  let high = Face(flowAt(next, axis), flowAt(next, PRESSURE) - pressure);
  let weight = vec2f(weights[here][axis], weights[next][axis]);
  let imbalance = vec2f(
    momentumResidual(cell, axis, low),
    momentumResidual(cell + unit(axis), axis, high),
  );
  return Faces(vec2f(low.velocity, high.velocity), weight, weight * imbalance);
}

fn store(at: i32, lane: i32, value: f32) {
  if (IN_PLACE) {
    flow[at][lane] = value;
  } else {
    relaxed[at][lane] = value;
  }
}

const OUTWARD = vec2f(-1.0, 1.0);

fn storeFaces(here: i32, axis: i32, faces: Faces, pressureChange: f32) {
  if (axis < DIMENSIONS) {
    let change = faces.change + OUTWARD * faces.weight * pressureChange;
    let velocity = faces.velocity + DAMPING * change;
    store(here, axis, velocity[0]);
    store(here + stride(axis), axis, velocity[1]);
  }
}

fn relaxCell(cell: vec3i) {
  let here = site(cell);
  let pressure = flowAt(here, PRESSURE);
  let x = facesAlong(cell, 0, pressure);
  let y = facesAlong(cell, 1, pressure);
  let z = facesAlong(cell, 2, pressure);
  let predicted = x.velocity + y.velocity + z.velocity + x.change + y.change + z.change;
  let excess = loadAt(here, PRESSURE) - dot(OUTWARD, predicted);
  let pressureChange = excess / dot(x.weight + y.weight + z.weight, vec2f(1.0));
  storeFaces(here, 0, x, pressureChange);
  storeFaces(here, 1, y, pressureChange);
  storeFaces(here, 2, z, pressureChange);
  store(here, PRESSURE, pressure + pressureChange);
}

// Every inner face belongs to one cell of each colour, so one colour fills a second buffer.
fn relaxColour(pair: vec3u) {
  let cell = colouredCell(pair, sweep.colour);
  if (isInside(cell)) {
    relaxCell(cell);
  }
  let partner = site(vec3i(cell.x ^ 1, cell.yz));
  store(partner, PRESSURE, flowAt(partner, PRESSURE));
}

// The coarsest grid is too small to be worth a dispatch per colour.
fn solveCoarsest(index: u32) {
  for (var at = 0u; at < arrayLength(&flow); at++) {
    flow[at] = Lanes();
  }
  let cells = lattice.cells;
  let count = cells.x * cells.y * cells.z;
  for (var turn = 0; turn < COARSEST_SWEEPS * count; turn++) {
    relaxCell(vec3i(turn, turn / cells.x, turn / (cells.x * cells.y)) % cells);
  }
}
