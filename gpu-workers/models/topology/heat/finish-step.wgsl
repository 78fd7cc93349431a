// Extends the temperature from the middle of a Crank–Nicolson step to its end.

var<storage, read> earlierTemperature: array<vec4f>;
var<storage, read_write> temperature: array<vec4f>;
var<storage, read_write> partials: array<vec2f>;

fn main(index: u32) {
  var squares = vec2f();
  for (var i = index * RUN; i < min((index + 1u) * RUN, arrayLength(&temperature)); i++) {
    let earlier = earlierTemperature[i];
    let change = 2.0 * (temperature[i] - earlier);
    let later = earlier + change;
    temperature[i] = later;
    squares += vec2f(dot(change, change), dot(later, later));
  }
  partials[index] = squares;
}
