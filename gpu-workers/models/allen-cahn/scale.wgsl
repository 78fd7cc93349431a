var<uniform> scaling: Scaling;
var<storage, read> pattern: array<vec4f>;
var<storage, read_write> scaled: array<vec4f>;

fn main(cell: u32) {
  scaled[cell] = scaling.factor * pattern[cell];
}
