// Curvature as the divergence of the stored normal: the sum of the principal curvatures.

var<storage, read> phi: array<f32>;
var<storage, read> normalX: array<f32>;
var<storage, read> normalY: array<f32>;
var<storage, read> normalZ: array<f32>;
var<storage, read> crossings: array<vec4u>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read_write> curvature: array<f32>;

// Further from ½, φ is too flat to have a direction.
const INTERFACE_REACH = 0.45;

fn at(cell: vec3i) -> i32 {
  let inside = clamp(cell, vec3i(0), vec3i(NX, NY, NZ) - 1);
  return (inside.z * NY + inside.y) * PITCH + inside.x;
}

// Each component of the normal, from the neighbour so many cells along its own axis.
fn normalsBeside(cell: vec3i, offset: i32) -> vec3f {
  return vec3f(
    normalX[at(cell + vec3i(offset, 0, 0))],
    normalY[at(cell + vec3i(0, offset, 0))],
    normalZ[at(cell + vec3i(0, 0, offset))],
  );
}

fn divergence(behind: vec3f, ahead: vec3f) -> f32 {
  return dot(ahead - behind, vec3f(0.5));
}

fn findCurvature(index: u32) {
  let cell = vec3i(vec3u(index % NX, index / NX % NY, index / (NX * NY)));
  let value = divergence(normalsBeside(cell, -1), normalsBeside(cell, 1));
  curvature[at(cell)] = select(0.0, value, abs(phi[at(cell)] - 0.5) < INTERFACE_REACH);
}

// The weight and two moments of the curvature where an edge crosses φ = ½. Weighting by the
// normal's component along the edge makes their sums integrals over area.
fn crossingMoments(near: vec3i, isAxis: vec3<bool>) -> vec3f {
  let far = near + vec3i(isAxis);
  let aheadOfNear = normalsBeside(near, 1);
  let behindFar = normalsBeside(far, -1);
  let nearPhi = phi[at(near)];
  let t = (0.5 - nearPhi) / (phi[at(far)] - nearPhi);
  let value = mix(
    divergence(normalsBeside(near, -1), aheadOfNear),
    divergence(behindFar, normalsBeside(far, 1)),
    t,
  );
  let weight = abs(dot(mix(behindFar, aheadOfNear, t), vec3f(isAxis)));
  return weight * vec3f(1.0, value, value * value);
}

// One flat loop over the crossings of several patches, so that neighbouring invocations, which
// run in lockstep, have about equally much to do.
fn sumCurvature(invocation: u32) {
  var next = invocation * BATCH;
  let end = min(next + BATCH, PATCH_COUNT);
  var bits = vec3u();
  var sums = vec3f();
  while (next < end || any(bits != vec3u(0))) {
    if (all(bits == vec3u(0))) {
      bits = crossings[next].xyz;
      next++;
    }
    if (any(bits != vec3u(0))) {
      let isAxis = vec3i(select(select(2, 1, bits.y != 0), 0, bits.x != 0)) == vec3i(0, 1, 2);
      let bit = i32(firstTrailingBit(dot(bits, vec3u(isAxis))));
      bits &= bits - vec3u(isAxis);
      sums += crossingMoments(patchCorner(next - 1) + vec3i(bit & 3, bit >> 2, 0), isAxis);
    }
  }
  partials[invocation] = vec4f(sums, 0.0);
}
