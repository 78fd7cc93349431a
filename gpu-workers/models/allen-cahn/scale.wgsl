var<uniform> scaling: Scaling;
var<storage, read> pattern: array<f32>;
var<storage, read_write> scaled: array<f32>;

fn main(cell: u32) {
  scaled[cell] = scaling.factor * pattern[cell];
}
