// The mass correction φ = φ* + β√F(φ*). Buffers hold φ*, and readers add the correction as they
// load it, which saves a pass over the field in every step.

struct Mass {
  // The mass to conserve minus Σφ*.
  deficit: f32,
  beta: f32,
}

fn rootPotential(phi: vec4f) -> vec4f {
  return 0.5 * abs(1.0 - phi * phi);
}

fn corrected(phi: vec4f, beta: f32) -> vec4f {
  return phi + beta * rootPotential(phi);
}
