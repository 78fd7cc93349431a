// The pointwise part of the design step. Ghosts and fixed cells have no mobility.

var<uniform> stepping: Stepping;
var<storage, read> pull: array<vec4f>;
var<storage, read> mobility: array<vec4f>;
var<storage, read_write> phi: array<vec4f>;
var<storage, read_write> increment: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;

// The increment for one multiplier λ, with Σφ, Σd and −∂Σd/∂λ for Newton's method.
fn tryMultiplier(index: u32) {
  var phases = vec4f();
  var changes = vec4f();
  var response = vec4f();
  for (var i = index * RUN; i < min((index + 1u) * RUN, arrayLength(&phi)); i++) {
    let phase = phi[i];
    let ease = mobility[i];
    let wanted = (pull[i] - stepping.multiplier) * ease;
    let change = clamp(wanted, -phase, 1.0 - phase);
    increment[i] = change;
    phases += phase;
    changes += change;
    response += select(vec4f(), ease, change == wanted);
  }
  let ones = vec4f(1.0);
  partials[index] = vec4f(dot(phases, ones), dot(changes, ones), dot(response, ones), 0.0);
}

// The increment respects the bounds already; this only trims rounding.
fn commit(index: u32) {
  phi[index] = saturate(phi[index] + increment[index]);
}
