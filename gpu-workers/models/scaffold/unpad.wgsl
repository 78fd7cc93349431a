// Copies a padded field to a dense one.

var<storage, read> padded: array<f32>;
var<storage, read_write> dense: array<f32>;

fn main(cell: u32) {
  dense[cell] = padded[cell / NX * PITCH + cell % NX];
}
