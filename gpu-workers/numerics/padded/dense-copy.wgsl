// Copies between one field of a padded buffer and a dense buffer, RUN cells of a row at a time.

var<uniform> view: View;
var<storage, read_write> padded: array<f32>;
var<storage, read_write> dense: array<f32>;

fn gather(index: u32) {
  let first = runStart(index, CELLS);
  for (var cell = first; cell.x < min(first.x + RUN, NX); cell.x++) {
    let lower = view.firstValue + paddedIndex(cell);
    let mean = 0.5 * (padded[lower] + padded[lower + view.toUpperFace]);
    dense[cellIndex(cell)] = view.scale * (mean - view.zero);
  }
}

fn scatter(index: u32) {
  let first = runStart(index, CELLS);
  for (var cell = first; cell.x < min(first.x + RUN, NX); cell.x++) {
    padded[view.firstValue + paddedIndex(cell)] = dense[cellIndex(cell)];
  }
}
