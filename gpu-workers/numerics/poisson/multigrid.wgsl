// Geometric multigrid for -div(g grad x) = b on cells of unit size. All levels share each buffer.
// Neighbours always wrap around: a wall is a face whose conductance g is zero.

struct Level { cells: vec3i, first: i32 }

var<uniform> stage: Stage;
var<storage, read> levels: array<Level>;
// DIMENSIONS values per cell, for its lower faces.
var<storage, read_write> conductances: array<f32>;
var<storage, read_write> rightSide: array<f32>;
var<storage, read_write> solution: array<f32>;
var<storage, read_write> product: array<f32>;

fn indexOf(level: Level, cell: vec3i) -> i32 {
  return level.first + (cell.z * level.cells.y + cell.y) * level.cells.x + cell.x;
}

// The conductances of a cell's faces in total, and the flux into it were it to hold `own`.
struct Balance { conductance: f32, inflow: f32 }

fn balance(level: Level, cell: vec3i, own: f32) -> Balance {
  let index = indexOf(level, cell);
  let strides = vec3i(1, level.cells.x, level.cells.x * level.cells.y);
  let wrap = strides * (level.cells - 1);
  let below = index + select(-strides, wrap, cell == vec3i(0));
  let above = index + select(strides, -wrap, cell == level.cells - 1);
  var total = Balance();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let lower = conductances[index * DIMENSIONS + axis];
    let upper = conductances[above[axis] * DIMENSIONS + axis];
    total.conductance += lower + upper;
    total.inflow += lower * (solution[below[axis]] - own) + upper * (solution[above[axis]] - own);
  }
  return total;
}

// Red and black meet their own colour where an odd periodic axis wraps around. The cells before
// such a seam therefore take colours 2 and 3.
fn hasSeam(level: Level) -> vec3<bool> {
  return PERIODIC & ((level.cells & vec3i(1)) == vec3i(1)) & (level.cells > vec3i(1));
}

// Gauss-Seidel on one colour of `count` cells in a row.
fn relaxRun(level: Level, start: vec3i, count: i32, colour: i32) {
  let end = min(start.x + count, level.cells.x);
  let first = start.x + ((start.x + start.y + start.z + colour) & 1);
  for (var cell = vec3i(first, start.yz); cell.x < end; cell.x += 2) {
    let seams = vec3i(hasSeam(level) & (cell == level.cells - 1));
    if (any(PERIODIC) && (seams.x ^ seams.y ^ seams.z) != colour / 2) { continue; }
    let around = balance(level, cell, 0.0);
    let index = indexOf(level, cell);
    solution[index] = (rightSide[index] + around.inflow) / around.conductance;
  }
}

fn restrictRun(fine: Level, coarse: Level, start: vec3i, count: i32) {
  for (var cell = start; cell.x < min(start.x + count, coarse.cells.x); cell.x++) {
    var residual = 0.0;
    for (var corner = 0; corner < CORNERS; corner++) {
      let wanted = 2 * cell + cornerOffset(corner);
      let child = min(wanted, fine.cells - 1);
      let index = indexOf(fine, child);
      let own = rightSide[index] + balance(fine, child, solution[index]).inflow;
      residual += select(0.0, own, all(child == wanted));
    }
    rightSide[indexOf(coarse, cell)] = residual;
    solution[indexOf(coarse, cell)] = 0.0;
  }
}

// Post-smoothing overwrites the black cells first, so on most levels only red ones need this.
fn prolongRun(fine: Level, coarse: Level, start: vec3i, count: i32) {
  let step = select(2, 1, any(hasSeam(fine)));
  let first = start.x + ((start.x + start.y + start.z) & (step - 1));
  for (var cell = vec3i(first, start.yz); cell.x < min(start.x + count, fine.cells.x); cell.x += step) {
    solution[indexOf(fine, cell)] += solution[indexOf(coarse, cell >> vec3u(1))];
  }
}

fn relax(run: u32) {
  let level = levels[stage.level];
  relaxRun(level, runStart(run, level.cells), RUN, stage.colour);
}

fn restrictResidual(run: u32) {
  let coarse = levels[stage.level + 1];
  restrictRun(levels[stage.level], coarse, runStart(run, coarse.cells), RUN);
}

fn prolong(run: u32) {
  let fine = levels[stage.level];
  prolongRun(fine, levels[stage.level + 1], runStart(run, fine.cells), RUN);
}

fn rowStart(level: Level, row: i32) -> vec3i {
  return vec3i(0, row % level.cells.y, row / level.cells.y);
}

// The V-cycle from `stage.level` down, in one invocation: a dispatch costs more than these levels.
fn cycleSmallLevels(index: u32) {
  let last = i32(arrayLength(&levels)) - 1;
  for (var leg = stage.level; leg <= 2 * last + 1 - stage.level; leg++) {
    let isDescent = leg <= last;
    let depth = select(2 * last + 1 - leg, leg, isDescent);
    let level = levels[depth];
    let coarse = levels[min(depth + 1, last)];
    let rows = level.cells.y * level.cells.z;
    if (!isDescent && depth < last) {
      for (var row = 0; row < rows; row++) {
        prolongRun(level, coarse, rowStart(level, row), level.cells.x);
      }
    }
    let colours = select(2, 4, any(hasSeam(level)));
    for (var turn = 0; turn < SWEEPS * colours; turn++) {
      let colour = select(colours - 1 - turn % colours, turn % colours, isDescent);
      for (var row = 0; row < rows; row++) {
        relaxRun(level, rowStart(level, row), level.cells.x, colour);
      }
    }
    if (isDescent && depth < last) {
      for (var row = 0; row < coarse.cells.y * coarse.cells.z; row++) {
        restrictRun(level, coarse, rowStart(coarse, row), coarse.cells.x);
      }
    }
  }
}

// A coarse face joins the fine faces that it covers, over twice the distance.
fn coarsenConductances(run: u32) {
  let fine = levels[stage.level];
  let coarse = levels[stage.level + 1];
  let start = runStart(run, coarse.cells);
  for (var cell = start; cell.x < min(start.x + RUN, coarse.cells.x); cell.x++) {
    for (var axis = 0; axis < DIMENSIONS; axis++) {
      var total = 0.0;
      for (var corner = 0; corner < CORNERS; corner++) {
        let child = 2 * cell + cornerOffset(corner);
        if (cornerOffset(corner)[axis] == 0 && all(child < fine.cells)) {
          total += conductances[indexOf(fine, child) * DIMENSIONS + axis];
        }
      }
      let face = indexOf(coarse, cell) * DIMENSIONS + axis;
      conductances[face] = select(0.0, 0.5 * total, coarse.cells[axis] > 1);
    }
  }
}

// The operator itself on the finest level, applied to whatever is bound as `solution`.
fn multiply(run: u32) {
  let level = Level(CELLS, 0);
  let start = runStart(run, CELLS);
  for (var cell = start; cell.x < min(start.x + RUN, NX); cell.x++) {
    let index = indexOf(level, cell);
    product[index] = -balance(level, cell, solution[index]).inflow;
  }
}
