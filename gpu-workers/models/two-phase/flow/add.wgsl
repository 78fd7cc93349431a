var<storage, read> change: array<vec4f>;
var<storage, read_write> velocity: array<vec4f>;

fn main(index: u32) {
  velocity[index] += change[index];
}
