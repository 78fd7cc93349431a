// Fills the ghost cells of a padded buffer. One invocation serves both ends of one grid line:
// id.x counts the lines, id.y is their axis and id.z the field within the buffer.

// Behind a wall, ghost = offset + sign × mirror image.
struct Reflection { signs: vec2f, offsets: vec2f }

var<uniform> fill: Fill;
var<storage, read> reflections: array<Reflection>;
var<storage, read_write> values: array<f32>;

// A staggered component sits on lower faces, so along its own axis 0 and N are the walls.
fn meetsWall(component: i32, axis: i32) -> bool {
  return fill.staggered != 0 && component == axis && !PERIODIC[axis];
}

fn fillGhost(component: i32, ghost: vec3i, rules: array<Reflection, DIMENSIONS>) {
  var image = ghost;
  var sign = 1.0;
  var offset = 0.0;
  var isOnWall = false;
  for (var axis = 0; axis < DIMENSIONS; axis++) {
    let index = ghost[axis];
    let count = CELLS[axis];
    let isNormal = meetsWall(component, axis);
    let mirrored = min(abs(index), 2 * count - index);
    image[axis] = select(fold(index, count, PERIODIC[axis]), mirrored, isNormal);
    isOnWall |= isNormal && (index == 0 || index == count);
    let side = vec2f(f32(index < 0), f32(index >= count));
    offset += sign * dot(side, rules[axis].offsets);
    sign *= 1.0 + dot(side, rules[axis].signs - 1.0);
  }
  let first = component * FIELD_SIZE;
  let value = offset + sign * values[first + paddedIndex(image)];
  values[first + paddedIndex(ghost)] = select(value, 0.0, isOnWall);
}

fn main(id: vec3u) {
  let axis = i32(id.y);
  let component = i32(id.z);
  let along = unit(axis);
  let margin = fill.layers * vec3i(1, 1, DIMENSIONS - 2) * (1 - along);
  let section = (CELLS + 2 * margin) * (1 - along) + along;
  let line = i32(id.x);
  if (line >= section.x * section.y * section.z) { return; }
  let start = vec3i(line, line / section.x, line / (section.x * section.y)) % section - margin;

  var rules: array<Reflection, DIMENSIONS>;
  for (var other = 0; other < DIMENSIONS; other++) {
    rules[other] = reflections[component * DIMENSIONS + other];
  }
  let count = dot(CELLS, along);
  let ghosts = 2 * fill.layers + i32(meetsWall(component, axis));
  for (var ghost = 0; ghost < ghosts; ghost++) {
    let index = select(ghost - 2 * fill.layers, count + ghost, ghost < fill.layers);
    fillGhost(component, start + index * along, rules);
  }
}
