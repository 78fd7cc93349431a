// LᵀL by sum factorisation, in four stages without barriers. A system's unknowns are the lanes
// of `Fields`. No invocation does more than one row or column of one element at one time point,
// which bounds its loops and registers at any order. Variables inside loops have initialisers,
// since SwiftShader zeroes the others only once.

// A quantity and its time derivative.
struct Slice { value: Fields, t: Fields }

// The same after the contraction in y, with the derivatives in y.
struct Row { value: Fields, t: Fields, y: Fields, yy: Fields }

struct Jet { value: Fields, t: Fields, x: Fields, y: Fields, xx: Fields, yy: Fields }

// Each shape's value, first and second derivative at each quadrature point: [point][shape].
struct Shapes {
  t: array<vec4f, TIME_POINTS * TIME_SHAPES>,
  x: array<vec4f, POINTS * SHAPES>,
  y: array<vec4f, POINTS * SHAPES>,
}

var<uniform> shapes: Shapes;
// [unknown][time shape][y][x]
var<storage, read> direction: array<f32>;
var<storage, read_write> product: array<f32>;
// [time point][y][x][value, t]: one buffer, as it is written and as it is read.
var<storage, read_write> newSlices: array<vec4f>;
var<storage, read> slices: array<vec4f>;
// [element][y point][x point][time point][term]
var<storage, read> coefficients: array<vec4f>;
// [element][time point][y point][x shape]
var<storage, read_write> rows: array<Row>;
// [element][time point][y shape][x shape]
var<storage, read_write> patches: array<Slice>;

const STRIDE = SHAPES - 2;
const PLANE = WIDTH * HEIGHT;

fn widened(fields: Fields) -> vec4f {
  var lanes = vec4f();
  for (var unknown = 0u; unknown < UNKNOWNS; unknown++) {
    lanes[unknown] = fields[unknown];
  }
  return lanes;
}

fn narrowed(lanes: vec4f) -> Fields {
  var fields = Fields();
  for (var unknown = 0u; unknown < UNKNOWNS; unknown++) {
    fields[unknown] = lanes[unknown];
  }
  return fields;
}

// The contraction in t, once for all elements. id: x, y, time point.
fn toSlices(id: vec3u) {
  let dof = id.y * WIDTH + id.x;
  var slice = Slice();
  for (var k = 0u; k < TIME_SHAPES; k++) {
    var fields = Fields();
    for (var unknown = 0u; unknown < UNKNOWNS; unknown++) {
      fields[unknown] = direction[(unknown * TIME_SHAPES + k) * PLANE + dof];
    }
    let shape = shapes.t[id.z * TIME_SHAPES + k];
    slice.value += shape[0] * fields;
    slice.t += shape[1] * fields;
  }
  let at = 2 * (id.z * PLANE + dof);
  newSlices[at] = widened(slice.value);
  newSlices[at + 1] = widened(slice.t);
}

// One row of quadrature points: contracts in y and x, applies LᵀL at each point, and goes back in x.
fn weighRows(index: u32) {
  let pointY = index % POINTS;
  let time = index / POINTS % TIME_POINTS;
  let element = index / (POINTS * TIME_POINTS);
  let origin = time * PLANE + (element / ELEMENTS_X * WIDTH + element % ELEMENTS_X) * STRIDE;

  var row: array<Row, SHAPES>;
  for (var j = 0u; j < SHAPES; j++) {
    let shape = shapes.y[pointY * SHAPES + j];
    for (var i = 0u; i < SHAPES; i++) {
      let at = 2 * (origin + j * WIDTH + i);
      let slice = Slice(narrowed(slices[at]), narrowed(slices[at + 1]));
      row[i].value += shape[0] * slice.value;
      row[i].t += shape[0] * slice.t;
      row[i].y += shape[1] * slice.value;
      row[i].yy += shape[2] * slice.value;
    }
  }

  var tested: array<Row, SHAPES>;
  for (var pointX = 0u; pointX < POINTS; pointX++) {
    var jet = Jet();
    for (var i = 0u; i < SHAPES; i++) {
      let shape = shapes.x[pointX * SHAPES + i];
      jet.value += shape[0] * row[i].value;
      jet.t += shape[0] * row[i].t;
      jet.y += shape[0] * row[i].y;
      jet.yy += shape[0] * row[i].yy;
      jet.x += shape[1] * row[i].value;
      jet.xx += shape[2] * row[i].value;
    }
    let dual = applyTerms(jet, ((element * POINTS + pointY) * POINTS + pointX) * TIME_POINTS + time);
    for (var i = 0u; i < SHAPES; i++) {
      let shape = shapes.x[pointX * SHAPES + i];
      tested[i].value += shape[0] * dual.value + shape[1] * dual.x + shape[2] * dual.xx;
      tested[i].t += shape[0] * dual.t;
      tested[i].y += shape[0] * dual.y;
      tested[i].yy += shape[0] * dual.yy;
    }
  }
  for (var i = 0u; i < SHAPES; i++) {
    rows[index * SHAPES + i] = tested[i];
  }
}

// Back in y, for one x shape of one element at one time point.
fn foldColumns(index: u32) {
  let i = index % SHAPES;
  let layer = index / SHAPES;
  var column: array<Slice, SHAPES>;
  for (var pointY = 0u; pointY < POINTS; pointY++) {
    let row = rows[(layer * POINTS + pointY) * SHAPES + i];
    for (var j = 0u; j < SHAPES; j++) {
      let shape = shapes.y[pointY * SHAPES + j];
      column[j].value += shape[0] * row.value + shape[1] * row.y + shape[2] * row.yy;
      column[j].t += shape[0] * row.t;
    }
  }
  for (var j = 0u; j < SHAPES; j++) {
    patches[(layer * SHAPES + j) * SHAPES + i] = column[j];
  }
}

// Gathers from the elements that share a degree of freedom, in a fixed order, and goes back in t.
fn assemble(id: vec3u) {
  let first = (max(id.xy, vec2u(2)) - 2) / STRIDE;
  let last = min(id.xy / STRIDE, vec2u(ELEMENTS_X, ELEMENTS_Y) - 1);
  var sums: array<Fields, TIME_SHAPES>;
  for (var time = 0u; time < TIME_POINTS; time++) {
    var slice = Slice();
    for (var y = first.y; y <= last.y; y++) {
      for (var x = first.x; x <= last.x; x++) {
        let layer = (y * ELEMENTS_X + x) * TIME_POINTS + time;
        let part = patches[(layer * SHAPES + id.y - y * STRIDE) * SHAPES + id.x - x * STRIDE];
        slice.value += part.value;
        slice.t += part.t;
      }
    }
    for (var k = 0u; k < TIME_SHAPES; k++) {
      let shape = shapes.t[time * TIME_SHAPES + k];
      sums[k] += shape[0] * slice.value + shape[1] * slice.t;
    }
  }
  for (var k = 0u; k < TIME_SHAPES; k++) {
    for (var unknown = 0u; unknown < UNKNOWNS; unknown++) {
      product[(unknown * TIME_SHAPES + k) * PLANE + id.y * WIDTH + id.x] = sums[k][unknown];
    }
  }
}
