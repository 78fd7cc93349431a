// One explicit stage of  ∂φ/∂t = M(φ) [φ(1 − φ²)/ε² + Δφ − |∇φ| ∇·(∇φ/|∇φ|)] − u·∇φ.
// An invocation takes one quad through ROWS rows, and keeps the rows it has seen in registers.
//
// The first stage reads the step's start from `phi`. Later Runge–Kutta stages read the stage
// before from `phi`, and mix in the share START_SHARE of the step's start, from `start`.

var<uniform> params: Params;
var<storage, read> mass: Mass;
var<storage, read_write> sums: array<vec4f>;

const REACH = select(1, 3, FIFTH_ORDER && MOVES_Y);
const WIDE = FIFTH_ORDER && MOVES_X;

var<private> beta: f32;
var<private> quad: i32;
var<private> layer: i32;

// A quad's neighbours along x.
struct Flanks { west: vec4f, east: vec4f }

fn settled(stored: vec4f) -> vec4f {
  if (FIRST_STAGE) { return corrected(stored, beta); }
  return stored;
}

fn storedAt(j: i32, layers: i32) -> vec4f {
  return phiQuad(quad, ghostRow(min(j, NY + 2), layer + layers));
}

fn flanksAt(j: i32, layers: i32, wide: bool) -> Flanks {
  let row = ghostRow(j, layer + layers);
  if (wide) { return Flanks(settled(phiGhostQuad(quad - 1, row)), settled(phiGhostQuad(quad + 1, row))); }
  let ends = settled(vec4f(phiGhostCell(4 * quad - 1, row), phiGhostCell(4 * quad + 4, row), 0.0, 0.0));
  return Flanks(ends.xxxx, ends.yyyy);
}

fn neighbourLine(j: i32, layers: i32) -> Line {
  let centre = settled(storedAt(j, layers));
  if (!ANTI_CURVATURE) { return Line(centre, centre, centre); }
  let flanks = flanksAt(j, layers, false);
  return lineOf(flanks.west.w, centre, flanks.east.x);
}

fn sheetAt(j: i32, centre: vec4f, flanks: Flanks) -> Sheet {
  let middle = lineOf(flanks.west.w, centre, flanks.east.x);
  if (DIMENSIONS == 2) { return Sheet(middle, middle, middle); }
  return Sheet(neighbourLine(j, -1), middle, neighbourLine(j, 1));
}

fn advectionAlongX(u: vec4f, line: Line, flanks: Flanks) -> vec4f {
  let c = line.centre;
  let west = flanks.west;
  let east = flanks.east;
  return upwind(
    u, vec4f(west.yzw, c.x), vec4f(west.zw, c.xy), line.west, c, line.east, vec4f(c.zw, east.xy), vec4f(c.w, east.xyz),
  );
}

fn advectionAlongZ(w: vec4f, sheet: Sheet, j: i32) -> vec4f {
  return upwind(
    w, settled(storedAt(j, -3)), settled(storedAt(j, -2)), sheet.back.centre, sheet.middle.centre,
    sheet.front.centre, settled(storedAt(j, 2)), settled(storedAt(j, 3)),
  );
}

// Δt M(φ) [...] / h²; the mobility is a polynomial in φ².
fn relaxation(sheet: Sheet, below: vec4f, above: vec4f, curvature: vec4f) -> vec4f {
  let c = sheet.middle.centre;
  var laplacian = (sheet.middle.west - c) + (sheet.middle.east - c) + (below - c) + (above - c);
  if (DIMENSIONS == 3) { laplacian += (sheet.back.centre - c) + (sheet.front.centre - c); }
  let mobility = params.mobility.x + params.mobility.y * (c * c);
  return mobility * (params.reaction * c * (1.0 - c * c) + laplacian - curvature);
}

fn main(id: vec3u) {
  beta = mass.beta;
  quad = i32(id.x);
  layer = i32(id.z);
  let first = i32(id.y) * ROWS;

  // The quad in the rows from three below to three above the current one.
  var b3 = settled(storedAt(first - 3, 0));
  var b2 = settled(storedAt(first - 2, 0));
  var b1 = settled(storedAt(first - 1, 0));
  var stored = mat3x4f(storedAt(first, 0), storedAt(first + 1, 0), storedAt(first + 2, 0));
  var a1 = settled(stored[1]);
  var a2 = settled(stored[2]);
  var flanks = flanksAt(first, 0, WIDE);
  var sheet = sheetAt(first, settled(stored[0]), flanks);
  var lowerFace = faceBetween(sheetAt(first - 1, b1, flanksAt(first - 1, 0, false)), sheet);
  var change = vec4f();
  var weight = vec4f();

  for (var j = first; j < min(first + ROWS, NY); j++) {
    let row = layer * NY + j;
    let incoming = storedAt(j + REACH, 0);
    let a3 = settled(incoming);
    if (REACH == 1) { a1 = a3; }
    let nextFlanks = flanksAt(j + 1, 0, WIDE);
    let nextSheet = sheetAt(j + 1, a1, nextFlanks);
    let c = sheet.middle.centre;

    var curvature = vec4f();
    if (ANTI_CURVATURE) {
      let upperFace = faceBetween(sheet, nextSheet);
      curvature = curvatureTerm(lowerFace, upperFace);
      lowerFace = upperFace;
    }
    var increment = relaxation(sheet, b1, a1, curvature);
    if (MOVES_X) { increment -= advectionAlongX(params.courant.x * uQuad(quad, row), sheet.middle, flanks); }
    if (MOVES_Y) { increment -= upwind(params.courant.y * vQuad(quad, row), b3, b2, b1, c, a1, a2, a3); }
    if (MOVES_Z) { increment -= advectionAlongZ(params.courant.z * wQuad(quad, row), sheet, j); }

    var result = c + increment;
    var before = stored[0];
    if (!FIRST_STAGE) {
      before = startQuad(quad, row);
      result += START_SHARE * (corrected(before, beta) - result);
    }
    nextStore(quad, row, result);
    if (LAST_STAGE) {
      // The sum must see the value as it was rounded, so hide its origin from the optimiser.
      let rounded = bitcast<vec4f>(bitcast<vec4u>(result) | vec4u(params.zero));
      change += withinRow(quad, rounded - before);
      weight += withinRow(quad, rootPotential(result));
    }

    b3 = b2;
    b2 = b1;
    b1 = c;
    a1 = a2;
    a2 = a3;
    stored = mat3x4f(select(stored[1], incoming, REACH == 1), stored[2], incoming);
    flanks = nextFlanks;
    sheet = nextSheet;
  }
  if (LAST_STAGE) {
    let strips = (NY + ROWS - 1) / ROWS;
    sums[(layer * strips + i32(id.y)) * QUADS + quad] = vec4f(total(change), total(weight), 0.0, 0.0);
  }
}
