// Diagnostics in the device's units, about the centre of the domain. Each invocation sums a run
// of cells into one record. The extent has one more point than there are cells along x and y.

struct Record {
  phase: f32, least: f32, greatest: f32, well: f32, gradient: f32, kinetic: f32, fastest: f32,
  pressure: f32, dropPressure: f32, dropWeight: f32, ambientPressure: f32, ambientWeight: f32,
  size: f32, boundary: f32, rise: f32, x: f32, y: f32, xx: f32, yy: f32, xy: f32,
}

var<uniform> coefficients: Coefficients;
var<storage, read> phase: array<f32>;
var<storage, read> velocity: array<f32>;
var<storage, read> pressure: array<f32>;
var<storage, read_write> records: array<Record>;

var<private> record: Record;

fn phaseAt(cell: vec3i) -> f32 {
  return phase[paddedIndex(cell)];
}

fn speedAt(component: i32, cell: vec3i) -> f32 {
  return velocity[component * FIELD_SIZE + paddedIndex(cell)];
}

// Proportional to the distance from the interface, so that linear interpolation is accurate.
fn depths(phases: vec4f) -> vec4f {
  return atanh(clamp(phases, vec4f(-0.9999), vec4f(0.9999)));
}

// The 128th power: near 1 in a fluid's bulk, and negligible within the interface.
fn bulkWeight(phase: f32) -> f32 {
  return select(0.0, exp2(128.0 * log2(clamp(phase, 0.6, 1.0))), phase > 0.6);
}

fn addCell(cell: vec3i) {
  let c = phaseAt(cell);
  var squaredSpeed = 0.0;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let slope = phaseAt(cell + unit(axis)) - c;
    let speed = 0.5 * (speedAt(axis, cell) + speedAt(axis, cell + unit(axis)));
    record.gradient += 0.5 * slope * slope;
    squaredSpeed += speed * speed;
  }
  let share = saturate(0.5 + 0.5 * c);
  let p = pressure[paddedIndex(cell)];
  record.phase += c;
  record.least = min(record.least, c);
  record.greatest = max(record.greatest, c);
  record.well += 0.25 * (1.0 - c * c) * (1.0 - c * c);
  record.kinetic += 0.5 * dot(coefficients.density, vec2f(share, 1.0 - share)) * squaredSpeed;
  record.fastest = max(record.fastest, squaredSpeed);
  record.pressure += p;
  record.dropWeight += bulkWeight(c);
  record.dropPressure += bulkWeight(c) * p;
  record.ambientWeight += bulkWeight(-c);
  record.ambientPressure += bulkWeight(-c) * p;
}

// `piece` is the size of a piece of drop, and the size of its boundary.
fn addPiece(position: vec2f, piece: vec2f, rise: f32) {
  let p = position - 0.5 * vec2f(CELLS.xy);
  record.size += piece.x;
  record.boundary += piece.y;
  record.rise += piece.x * rise;
  record.x += piece.x * p.x;
  record.y += piece.x * p.y;
  record.xx += piece.x * p.x * p.x;
  record.yy += piece.x * p.y * p.y;
  record.xy += piece.x * p.x * p.y;
}

// For each side, the value of the nearest side before it that is in use.
fn previous(values: vec4f, used: vec4<bool>) -> vec4f {
  return select(select(values.yzwx, values.zwxy, used.zwxy), values.wxyz, used.wxyz);
}

// Marching squares, with one side of the square in each lane: the area inside, and the length of
// the contour. A chord joins the end of one side's inner part to the start of the next one's.
fn marchSquare(corners: vec4f) -> vec2f {
  const X = vec4f(0.0, 1.0, 1.0, 0.0);
  const Y = vec4f(0.0, 0.0, 1.0, 1.0);
  let isInside = corners > vec4f();
  let used = isInside | isInside.yzwx;
  let crossing = corners / select(vec4f(1.0), corners - corners.yzwx, isInside != isInside.yzwx);
  let start = select(crossing, vec4f(0.0), isInside);
  let end = select(crossing, vec4f(1.0), isInside.yzwx);
  let startX = mix(X, X.yzwx, start);
  let startY = mix(Y, Y.yzwx, start);
  let endX = mix(X, X.yzwx, end);
  let endY = mix(Y, Y.yzwx, end);
  let fromX = previous(endX, used);
  let fromY = previous(endY, used);
  let twiceArea = startX * (endY - fromY) - startY * (endX - fromX);
  let chords = sqrt((startX - fromX) * (startX - fromX) + (startY - fromY) * (startY - fromY));
  return vec2f(0.5 * dot(twiceArea, vec4f(used)), dot(chords, vec4f(used)));
}

// The square around a cell's lowest vertex. On the domain's edge, half of it counts.
fn addSquare(cell: vec3i) {
  let left = cell - unit(0);
  let corners = vec4f(phaseAt(left - unit(1)), phaseAt(cell - unit(1)), phaseAt(cell), phaseAt(left));
  let shares = select(vec2f(1.0), vec2f(0.5), (cell.xy == vec2i(0)) | (cell.xy == CELLS.xy));
  let piece = marchSquare(depths(corners)) * shares.x * shares.y;
  addPiece(vec2f(cell.xy), piece, 0.5 * (speedAt(1, cell) + speedAt(1, left)));
}

// A step from -1/2 to 1/2 across the interface, about three cells wide whatever ε is.
fn smoothStep(depth: vec4f) -> vec4f {
  let t = clamp(depth * sqrt(2.0) * coefficients.epsilon / 1.5, vec4f(-1.0), vec4f(1.0));
  return 0.75 * t - 0.25 * t * t * t;
}

// A cell's share of the volume, and of the surface, which is the total variation of a step.
fn addCube(cell: vec3i) {
  var ahead = vec4f(phaseAt(cell));
  var behind = vec4f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    ahead[axis] = phaseAt(cell + unit(axis));
    behind[axis] = phaseAt(cell - unit(axis));
  }
  ahead = depths(ahead);
  behind = depths(behind);
  let distance = ahead.w / max(0.5 * length(ahead.xyz - behind.xyz), 1e-6);
  let surface = 0.5 * length(smoothStep(ahead).xyz - smoothStep(behind).xyz);
  let rise = 0.5 * (speedAt(1, cell) + speedAt(1, cell + unit(1)));
  addPiece(vec2f(cell.xy) + 0.5, vec2f(saturate(0.5 + distance), surface), rise);
}

fn main(index: u32) {
  record.least = LARGEST;
  record.greatest = -LARGEST;
  let first = runStart(index, CELLS + vec3i(1, 1, 0));
  for (var cell = first; cell.x <= min(first.x + RUN - 1, NX); cell.x++) {
    if (DIMENSIONS == 2) { addSquare(cell); }
    if (all(cell < CELLS)) {
      addCell(cell);
      if (DIMENSIONS == 3) { addCube(cell); }
    }
  }
  records[index] = record;
}
