// One row of a heat operator, times h²:  (A x)ᵢ = sink xᵢ + Σ link (xᵢ − x_neighbour).
// Links run low x, high x, low y and so on. A site whose weight is zero holds a given value.

const LINKS = 2 * DIMENSIONS;

struct Row { sink: f32, links: array<f32, LINKS> }

var<storage, read_write> rows: array<Row>;
var<storage, read_write> weights: array<f32>;

fn linkSide(link: i32) -> i32 {
  return 2 * (link & 1) - 1;
}

fn linkOffset(link: i32) -> vec3i {
  return linkSide(link) * unit(link / 2);
}

fn storeRow(here: i32, row: Row, isUnknown: bool) {
  var diagonal = row.sink;
  for (var link = 0; link < LINKS; link++) {
    diagonal += row.links[link];
  }
  rows[here] = row;
  weights[here] = select(0.0, 1.0 / diagonal, isUnknown & (diagonal > 0.0));
}
