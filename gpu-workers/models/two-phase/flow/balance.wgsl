// Improves the pressure estimate by e, from div(grad e / ρ) = div(change), where the density
// varies too much for the constant-coefficient projection. Multigrid vectors are dense.

var<uniform> coefficients: Coefficients;
var<storage, read> phase: array<f32>;
var<storage, read_write> change: array<f32>;
var<storage, read_write> conductances: array<f32>;
var<storage, read_write> residual: array<f32>;
var<storage, read> solution: array<f32>;
var<storage, read_write> pressureEstimate: array<f32>;

fn densityAt(cell: vec3i) -> f32 {
  let share = saturate(0.5 + 0.5 * phase[paddedIndex(cell)]);
  return dot(coefficients.density, vec2f(share, 1.0 - share));
}

fn assemble(index: u32) {
  let first = runStart(index, CELLS);
  for (var cell = first; cell.x < min(first.x + RUN, NX); cell.x++) {
    let density = densityAt(cell);
    var inflow = 0.0;
    var faces: array<f32, DIMENSIONS>;
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      let lower = change[axis * FIELD_SIZE + paddedIndex(cell)];
      inflow += lower - change[axis * FIELD_SIZE + paddedIndex(cell + unit(axis))];
      let isWall = cell[axis] == 0 && !PERIODIC[axis];
      faces[axis] = select(2.0 / (density + densityAt(cell - unit(axis))), 0.0, isWall);
    }
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      conductances[cellIndex(cell) * DIMENSIONS + axis] = faces[axis];
    }
    residual[cellIndex(cell)] = inflow;
  }
}

fn correct(index: u32) {
  let first = runStart(index, CELLS);
  for (var cell = first; cell.x < min(first.x + RUN, NX); cell.x++) {
    let own = solution[cellIndex(cell)];
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      let gradient = own - solution[ghostIndex(cell - unit(axis))];
      let conductance = conductances[cellIndex(cell) * DIMENSIONS + axis];
      change[axis * FIELD_SIZE + paddedIndex(cell)] -= conductance * gradient;
    }
    pressureEstimate[paddedIndex(cell)] += own / coefficients.dt;
  }
}
