// The passes of a Stockham transform, with no barriers. A vec4f holds one position of four real
// lines, read as two complex numbers. The inverse runs the transposed passes in reverse order.
//
//   to modes:    enter, forward..., analyse
//   from modes:  synthesise, backward..., leave
//   filtered:     enter, forward..., respond (filter.wgsl), backward..., leave

alias Values = array<vec4f, RADIX>;

// A butterfly's inputs lie STRIDE apart, and its outputs SPAN apart.
const STRIDE = LENGTH / RADIX;

var<uniform> line: Line;
var<storage, read> input: array<vec4f>;
var<storage, read_write> output: array<vec4f>;
// exp(-2πi k / LENGTH), from the host: a device's sin and cos are too coarse.
var<storage, read> roots: array<vec2f>;
// Per mode: its complex weight, and its eigenvalue.
var<storage, read> modes: array<vec4f>;

var<private> group: i32;

fn times(pair: vec4f, factor: vec2f) -> vec4f {
  return pair * factor.x + pair.yxwz * vec4f(-factor.y, factor.y, -factor.y, factor.y);
}

fn conjugate(value: vec2f) -> vec2f {
  return vec2f(value.x, -value.y);
}

// Multiplies value r by root^r. Powers cost less than loads, and halving keeps them accurate.
fn twiddle(values: Values, phase: i32) -> Values {
  var powers: array<vec2f, RADIX + 1>;
  powers[0] = vec2f(1.0, 0.0);
  powers[1] = roots[phase * (STRIDE / SPAN)];
  var turned: Values;
  for (var r = 0; r < RADIX; r++) {
    powers[r] = times(powers[r / 2].xyxy, powers[r - r / 2]).xy;
    turned[r] = times(values[r], powers[r]);
  }
  return turned;
}

fn loadScratch(first: i32, step: i32) -> Values {
  var values: Values;
  for (var r = 0; r < RADIX; r++) {
    values[r] = input[scratchIndex(first + r * step)];
  }
  return values;
}

fn storeScratch(first: i32, step: i32, values: Values) {
  for (var r = 0; r < RADIX; r++) {
    output[scratchIndex(first + r * step)] = values[r];
  }
}

// Between walls, the even cells come first, and then the odd ones in reverse.
fn cellAt(position: i32) -> i32 {
  return select(min(2 * position, 2 * (LENGTH - position) - 1), position, line.periodic != 0);
}

fn signOf(cell: i32) -> f32 {
  return select(1.0, line.oddSign, (cell & 1) == 1);
}

fn loadCell(cell: i32) -> vec4f {
  if (DIFFERENCES) {
    let upper = select(vec4f(), loadField(cell + 1), cell < LENGTH - 1);
    return upper - select(vec4f(), loadField(cell), cell > 0);
  } else {
    return signOf(cell) * loadField(cell);
  }
}

fn enter(index: u32) {
  let j = enterGroup(index, STRIDE);
  var values: Values;
  for (var r = 0; r < RADIX; r++) {
    values[r] = loadCell(cellAt(j + r * STRIDE));
  }
  storeScratch(j * RADIX, 1, butterfly(values));
}

fn leave(index: u32) {
  let j = enterGroup(index, STRIDE);
  let values = butterfly(loadScratch(j * RADIX, 1));
  for (var r = 0; r < RADIX; r++) {
    let cell = cellAt(j + r * STRIDE);
    storeField(cell, signOf(cell) * values[r]);
  }
}

fn forward(index: u32) {
  let j = enterGroup(index, STRIDE);
  let phase = j % SPAN;
  let values = butterfly(twiddle(loadScratch(j, STRIDE), phase));
  storeScratch((j - phase) * RADIX + phase, SPAN, values);
}

fn backward(index: u32) {
  let j = enterGroup(index, STRIDE);
  let phase = j % SPAN;
  let values = butterfly(loadScratch((j - phase) * RADIX + phase, SPAN));
  storeScratch(j, STRIDE, twiddle(values, phase));
}

// Mode k needs the Fourier coefficients k and LENGTH - k. So the last pass takes butterflies j and
// STRIDE - j together: value r of the first is the mirror of value RADIX - 1 - r of the second.
const PAIRS = STRIDE / 2 + 1;

struct Mirrored { own: Values, mirror: Values }

fn mirrorOf(mode: i32) -> i32 {
  return select(LENGTH - mode, 0, mode == 0);
}

fn toModes(j: i32) -> Mirrored {
  let own = butterfly(twiddle(loadScratch(j, STRIDE), j));
  let mirror = butterfly(twiddle(loadScratch((STRIDE - j) % STRIDE, STRIDE), STRIDE - j));
  var result: Mirrored;
  for (var r = 0; r < RADIX; r++) {
    let weight = modes[j + r * STRIDE].xy;
    let mirrorWeight = modes[mirrorOf(j + r * STRIDE)].xy;
    let other = mirror[RADIX - 1 - r];
    result.own[r] = times(own[r], weight) + times(other, conjugate(weight));
    result.mirror[r] = times(other, mirrorWeight) + times(own[r], conjugate(mirrorWeight));
  }
  return result;
}

fn fromModes(j: i32, given: Mirrored) {
  var own: Values;
  var mirror: Values;
  for (var r = 0; r < RADIX; r++) {
    let weight = modes[j + r * STRIDE].xy;
    let mirrorWeight = modes[mirrorOf(j + r * STRIDE)].xy;
    let other = given.mirror[r];
    own[r] = times(given.own[r], weight) + times(other, conjugate(mirrorWeight));
    mirror[RADIX - 1 - r] = times(other, mirrorWeight) + times(given.own[r], conjugate(weight));
  }
  own = twiddle(butterfly(own), j);
  mirror = twiddle(butterfly(mirror), STRIDE - j);
  storeScratch((STRIDE - j) % STRIDE, STRIDE, mirror);
  storeScratch(j, STRIDE, own);
}

fn analyse(index: u32) {
  let j = enterGroup(index, PAIRS);
  let result = toModes(j);
  for (var r = 0; r < RADIX; r++) {
    storeField(j + r * STRIDE, result.own[r]);
  }
  let isOwnMirror = j == 0 || 2 * j == STRIDE;
  if (isOwnMirror) { return; }
  for (var r = 0; r < RADIX; r++) {
    storeField(mirrorOf(j + r * STRIDE), result.mirror[r]);
  }
}

fn synthesise(index: u32) {
  let j = enterGroup(index, PAIRS);
  var given: Mirrored;
  for (var r = 0; r < RADIX; r++) {
    given.own[r] = loadField(j + r * STRIDE);
    given.mirror[r] = loadField(mirrorOf(j + r * STRIDE));
  }
  fromModes(j, given);
}
