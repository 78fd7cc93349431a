// Arithmetic that software adapters get wrong when written the obvious way.

const LARGEST = 3.0e38;

// `x != x` is optimised away and max() drops a NaN, so read the exponent bits.
fn isFinite(value: f32) -> bool {
  return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u;
}

fn areFinite(values: vec4f) -> vec4<bool> {
  return (bitcast<vec4u>(values) & vec4u(0x7f800000u)) != vec4u(0x7f800000u);
}

// SwiftShader's tanh overflows to NaN.
fn safeTanh(value: f32) -> f32 {
  return tanh(clamp(value, -15.0, 15.0));
}
