// Checks on an STL's bytes that share no code with the reader or the isosurface.

export function facetsOf(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const point = (offset) => [0, 4, 8].map((axis) => view.getFloat32(offset + axis, true));
  return Array.from({ length: view.getUint32(80, true) }, (_, facet) =>
    [12, 24, 36].map((offset) => point(84 + 50 * facet + offset)),
  );
}

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export function volumeOf(facets) {
  const [origin] = facets[0] ?? [];
  return facets.reduce((sum, facet) => {
    const [a, b, c] = facet.map((point) => minus(point, origin));
    return sum + cross(a, b).reduce((dot, value, axis) => dot + value * c[axis], 0) / 6;
  }, 0);
}

/** The first reason why facets, welded by position, are no closed and oriented manifold. */
export function manifoldFault(facets) {
  const fans = new Map();
  for (const [a, b, c] of facets) {
    if (!cross(minus(b, a), minus(c, a)).some(Boolean)) return `a facet at ${a} has no area`;
    const names = [a, b, c].map(String);
    for (const [corner, vertex] of names.entries()) {
      const fan = fans.get(vertex) ?? fans.set(vertex, new Map()).get(vertex);
      if (fan.has(names[(corner + 1) % 3])) return `an edge from ${vertex} runs one way twice`;
      fan.set(names[(corner + 1) % 3], names[(corner + 2) % 3]);
    }
  }
  for (const [vertex, fan] of fans) {
    const [start] = fan.keys();
    let length = 1;
    for (let at = fan.get(start); at !== start; at = fan.get(at)) {
      if (at === undefined || length++ > fan.size) return `the surface is open at ${vertex}`;
    }
    if (length !== fan.size) return `two sheets meet at ${vertex}`;
  }
}
