// The vector operations of GCR, on whole arrays. `weights` is zero wherever there is no unknown.

var<storage, read> weights: array<vec4f>;
var<storage, read> solution: array<vec4f>;
var<storage, read_write> partials: array<vec4f>;
var<storage, read> products: vec4f;
var<storage, read> image: array<vec4f>;
var<storage, read> direction: array<vec4f>;
var<storage, read_write> remainder: array<vec4f>;
var<storage, read_write> estimate: array<vec4f>;

const LANE_SHARES = vec4f(1.0, 1.0, 1.0, LAST_LANE_SHARE);

// (remainder·image, image·image, remainder·remainder, solution·solution), in the energy norm.
fn measure(index: u32) {
  var total = vec4f();
  for (var i = index * RUN; i < min((index + 1u) * RUN, arrayLength(&weights)); i++) {
    let weight = weights[i];
    let a = remainder[i];
    let b = image[i];
    let x = solution[i];
    let stiffness = select(vec4f(), LANE_SHARES / weight, weight > vec4f());
    let weighted = weight * a;
    total += vec4f(dot(weighted, b), dot(weight * b, b), dot(weighted, a), dot(stiffness * x, x));
  }
  partials[index] = total;
}

// Takes the image's component out of the remainder, and moves the estimate to match.
fn project(index: u32) {
  let amount = select(0.0, products.x / products.y, products.y > 0.0);
  remainder[index] -= amount * image[index];
  estimate[index] -= amount * direction[index];
}
