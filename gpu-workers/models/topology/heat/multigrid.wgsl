// Multigrid by aggregation, which keeps an upwind operator upwind on every level.

var<uniform> sweep: Sweep;
var<uniform> finer: Lattice;
var<uniform> coarser: Lattice;
var<storage, read> load: array<f32>;
var<storage, read_write> values: array<f32>;
var<storage, read_write> residual: array<f32>;
var<storage, read> finerRows: array<Row>;
var<storage, read> finerWeights: array<f32>;
var<storage, read> finerResidual: array<f32>;
var<storage, read> coarserValues: array<f32>;
var<storage, read_write> coarseLoad: array<f32>;

// Summing rows doubles conduction, the part of a link that its reverse shares, so half comes off.
fn coarsenRows(id: vec3u) {
  let cell = vec3i(id);
  var row = Row();
  for (var child = 0; child < CHILDREN; child++) {
    let fine = 2 * cell + childOffset(child);
    let own = siteIn(finer, fine);
    let counts = f32(finerWeights[own] > 0.0);
    row.sink += counts * finerRows[own].sink;
    for (var link = 0; link < LINKS; link++) {
      let other = siteIn(finer, fine + linkOffset(link));
      let strength = counts * finerRows[own].links[link];
      let isGiven = finerWeights[other] == 0.0;
      let leavesParent = childOffset(child)[link / 2] == (link & 1);
      let halved = strength - 0.5 * min(strength, finerRows[other].links[link ^ 1]);
      row.sink += select(0.0, strength, isGiven);
      row.links[link] += select(0.0, halved, leavesParent & !isGiven);
    }
  }
  storeRow(site(cell), row, true);
}

fn imbalance(here: i32, value: f32) -> f32 {
  var total = -rows[here].sink * value;
  for (var link = 0; link < LINKS; link++) {
    total += rows[here].links[link] * (values[here + linkSide(link) * stride(link / 2)] - value);
  }
  if (!LOAD_IS_ZERO) {
    total += load[here];
  }
  return total;
}

fn relaxColour(pair: vec3u) {
  let here = site(colouredCell(pair, sweep.colour));
  let value = values[here];
  values[here] = value + weights[here] * imbalance(here, value);
}

fn computeResidual(id: vec3u) {
  let here = site(vec3i(id));
  residual[here] = select(0.0, imbalance(here, values[here]), weights[here] > 0.0);
}

fn restrictResidual(id: vec3u) {
  let cell = vec3i(id);
  var total = 0.0;
  for (var child = 0; child < CHILDREN; child++) {
    total += finerResidual[siteIn(finer, 2 * cell + childOffset(child))];
  }
  coarseLoad[site(cell)] = total;
  values[site(cell)] = 0.0;
}

fn prolongCorrection(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  values[here] += select(0.0, coarserValues[siteIn(coarser, cell / 2)], weights[here] > 0.0);
}
