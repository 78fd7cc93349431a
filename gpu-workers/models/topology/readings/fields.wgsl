// One field at the cell centres, without ghosts.

var<uniform> choice: Choice;
var<storage, read> phi: array<f32>;
var<storage, read> flow: array<Lanes>;
var<storage, read> temperature: array<f32>;
var<storage, read> prescribed: array<Prescribed>;
var<storage, read_write> output: array<f32>;

fn fieldValue(here: i32) -> f32 {
  var velocity = vec3f();
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    velocity[axis] = 0.5 * (flow[here][axis] + flow[here + stride(axis)][axis]);
  }
  // In the order of FIELDS in fields.ts.
  switch (choice.field) {
    case 0, 1, 2: { return velocity[choice.field]; }
    case 3: { return length(velocity); }
    case 4: { return flow[here][PRESSURE] * physics.viscosity.y / physics.h - choice.meanPressure; }
    case 5: { return temperature[here]; }
    case 6: { return prescribed[here].fixed; }
    default: { return phi[here]; }
  }
}

fn writeField(id: vec3u) {
  let cell = vec3i(id);
  output[(cell.z * lattice.cells.y + cell.y) * lattice.cells.x + cell.x] = fieldValue(site(cell));
}
