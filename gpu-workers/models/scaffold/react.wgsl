// The two pointwise stages, each solved exactly: the double well that ends one step, and the pull
// towards ψ that begins the next. With `endsStep` off it only redoes the pull, bit for bit.

var<uniform> stage: Stage;
var<storage, read> red: array<vec4f>;
var<storage, read> black: array<vec4f>;
var<storage, read> psi: array<vec4f>;
var<storage, read_write> phi: array<vec4f>;
var<storage, read_write> pulledRed: array<vec4f>;
var<storage, read_write> pulledBlack: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read_write> peaks: array<vec4f>;

// With q = φ(1 - φ) after the pull: Σ q, Σ F' = Σ q (½ - φ), Σ (change)² and Σ (old φ)².
var<private> sums = mat4x4f();
var<private> largestChange = vec4f();

fn doubleWell(u: vec4f) -> vec4f {
  let signed = 2.0 * u - 1.0;
  return 0.5 + 0.5 * signed / sqrt(scheme.wellDecay + signed * signed * (1.0 - scheme.wellDecay));
}

// Returns the pulled values of four cells in a row, which start at `x`.
fn advance(index: i32, x: i32, diffused: vec4f) -> vec4f {
  let isInside = x + vec4i(0, 1, 2, 3) < vec4i(NX);
  let old = phi[index];
  let next = select(old, doubleWell(diffused), isInside & vec4<bool>(stage.endsStep == 1));
  phi[index] = next;
  let pulled = next + scheme.pull * (psi[index] - next);
  let q = pulled * (1.0 - pulled);
  sums += mat4x4f(q, q * (0.5 - pulled), (next - old) * (next - old), old * old);
  largestChange = max(largestChange, abs(next - old));
  return pulled;
}

fn main(invocation: u32) {
  let quad = i32(invocation) % QUADS;
  let first = RUN * (i32(invocation) / QUADS % RUNS);
  let z = i32(invocation) / (QUADS * RUNS);
  for (var y = first; y < min(first + RUN, NY); y++) {
    let index = quadIndex(quad, y, z);
    let isRedOdd = takesOdd(0, y, z);
    let reds = red[index];
    let blacks = black[index];
    let even = select(reds, blacks, isRedOdd);
    let odd = select(blacks, reds, isRedOdd);

    let dense = 2 * ((z * NY + y) * QUADS + quad);
    let low = advance(dense, 8 * quad, vec4f(even.x, odd.x, even.y, odd.y));
    let high = advance(dense + 1, 8 * quad + 4, vec4f(even.z, odd.z, even.w, odd.w));

    let pulledEven = vec4f(low.xz, high.xz);
    let pulledOdd = vec4f(low.yw, high.yw);
    pulledRed[index] = select(pulledEven, pulledOdd, isRedOdd);
    pulledBlack[index] = select(pulledOdd, pulledEven, isRedOdd);
  }
  partials[invocation] = vec4f(1.0) * sums;
  peaks[invocation] = largestChange;
}
