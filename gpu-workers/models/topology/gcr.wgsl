// The vector operations of GCR, on whole arrays. `weights` is zero wherever there is no unknown.

var<storage, read> weights: array<vec4f>;
var<storage, read> solution: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read> products: vec4f;
var<storage, read> image: array<vec4f>;
var<storage, read> direction: array<vec4f>;
var<storage, read_write> remainder: array<vec4f>;
var<storage, read_write> estimate: array<vec4f>;

// (remainder·image, image·image, remainder·remainder, solution·solution), in the energy norm.
fn measure(index: u32) {
  var total = vec4f();
  for (var i = index * RUN; i < min((index + 1u) * RUN, arrayLength(&weights)); i++) {
    let weight = weights[i];
    let a = remainder[i];
    let b = image[i];
    let x = solution[i];
    let stiffness = select(vec4f(), vec4f(1.0, 1.0, 1.0, LAST_LANE_SHARE) / weight, weight > vec4f());
    total += vec4f(dot(weight * a, b), dot(weight * b, b), dot(weight * a, a), dot(stiffness * x, x));
  }
  partials[index] = total;
}

// Takes the image's component out of the remainder, and moves the estimate to match.
fn project(index: u32) {
  let amount = select(0.0, products.x / products.y, products.y > 0.0);
  remainder[index] -= amount * image[index];
  estimate[index] -= amount * direction[index];
}
