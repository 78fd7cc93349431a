// Undivided differences on quads of cells.

// A quad with its neighbours along x.
struct Line { west: vec4f, centre: vec4f, east: vec4f }

// A line with its neighbours along z.
struct Sheet { back: Line, middle: Line, front: Line }

// Sums over the vertices of one y-face of a cell.
struct Face {
  gradient: mat3x4f,
  // The normals' outward components along x and z.
  spread: vec4f,
  normalY: vec4f,
}

fn lineOf(west: f32, centre: vec4f, east: f32) -> Line {
  return Line(vec4f(west, centre.xyz), centre, vec4f(centre.yzw, east));
}

fn squaredLength(g: mat3x4f) -> vec4f {
  let planar = g[0] * g[0] + g[1] * g[1];
  if (DIMENSIONS == 2) { return planar; }
  return planar + g[2] * g[2];
}

// The four cells of one layer around a vertex: low x and high x, in the lower then the upper row.
fn around(lower: Line, upper: Line, east: bool) -> mat4x4f {
  if (east) { return mat4x4f(lower.centre, lower.east, upper.centre, upper.east); }
  return mat4x4f(lower.west, lower.centre, upper.west, upper.centre);
}

fn planarGradient(c: mat4x4f) -> mat2x4f {
  return 0.5 * mat2x4f((c[1] - c[0]) + (c[3] - c[2]), (c[2] - c[0]) + (c[3] - c[1]));
}

fn vertexGradient(back: mat4x4f, front: mat4x4f) -> mat3x4f {
  if (DIMENSIONS == 2) {
    let g = planarGradient(back);
    return mat3x4f(g[0], g[1], vec4f());
  }
  let g = 0.5 * (planarGradient(back) + planarGradient(front));
  let across = front - back;
  return mat3x4f(g[0], g[1], 0.25 * ((across[0] + across[1]) + (across[2] + across[3])));
}

// The two vertices, west and east, between two rows and two layers. `side` is −1 behind the cell.
fn vertexPair(lowerBack: Line, upperBack: Line, lowerFront: Line, upperFront: Line, side: f32) -> Face {
  let west = vertexGradient(around(lowerBack, upperBack, false), around(lowerFront, upperFront, false));
  let east = vertexGradient(around(lowerBack, upperBack, true), around(lowerFront, upperFront, true));
  // A larger guard than 1e-20 visibly moves single cells.
  let westScale = inverseSqrt(squaredLength(west) + 1e-20);
  let eastScale = inverseSqrt(squaredLength(east) + 1e-20);
  var spread = east[0] * eastScale - west[0] * westScale;
  if (DIMENSIONS == 3) { spread += side * (east[2] * eastScale + west[2] * westScale); }
  return Face(west + east, spread, west[1] * westScale + east[1] * eastScale);
}

fn faceBetween(lower: Sheet, upper: Sheet) -> Face {
  let front = vertexPair(lower.middle, upper.middle, lower.front, upper.front, 1.0);
  if (DIMENSIONS == 2) { return front; }
  let back = vertexPair(lower.back, upper.back, lower.middle, upper.middle, -1.0);
  return Face(back.gradient + front.gradient, back.spread + front.spread, back.normalY + front.normalY);
}

// h² |∇φ| ∇·(∇φ/|∇φ|)
fn curvatureTerm(below: Face, above: Face) -> vec4f {
  const FACE_VERTICES = f32(2 * (DIMENSIONS - 1));
  let divergence = below.spread + above.spread + above.normalY - below.normalY;
  let steepness = sqrt(squaredLength(below.gradient + above.gradient));
  return steepness * divergence * (0.5 / (FACE_VERTICES * FACE_VERTICES));
}

// h u ∂φ, from the cells up to three behind (b) and ahead (a) of the centre (c).
fn upwind(u: vec4f, b3: vec4f, b2: vec4f, b1: vec4f, c: vec4f, a1: vec4f, a2: vec4f, a3: vec4f) -> vec4f {
  if (!FIFTH_ORDER) { return u * select(a1 - c, c - b1, u > vec4f()); }
  // The fifth-order stencil is the sixth-order central one, plus damping in proportion to |u|.
  let central = 45.0 * (a1 - b1) - 9.0 * (a2 - b2) + (a3 - b3);
  let twice = c + c;
  let damping = 6.0 * (a2 + b2 - twice) - 15.0 * (a1 + b1 - twice) - (a3 + b3 - twice);
  return (u * central + abs(u) * damping) * (1.0 / 60.0);
}
