// The heat equation as rows and a load. A transient step solves for T at its midpoint. ADJOINT
// reverses the flow, which transposes the upwind operator of a divergence-free velocity.

var<storage, read> phi: array<f32>;
var<storage, read> increment: array<f32>;
var<storage, read> flow: array<Lanes>;
var<storage, read> earlierFlow: array<Lanes>;
var<storage, read> prescribed: array<Prescribed>;
var<storage, read> earlierTemperature: array<f32>;
var<storage, read_write> load: array<f32>;

fn isSteady() -> bool {
  return physics.isSteady == 1u;
}

// How far before the step's end the equation holds.
fn lag() -> f32 {
  return select(0.5, 0.0, isSteady());
}

fn phaseAt(at: i32) -> f32 {
  return phi[at] - lag() * increment[at];
}

// The speed into a cell through one of its faces.
fn inflow(here: i32, link: i32) -> f32 {
  let axis = link / 2;
  let face = here + (link & 1) * stride(axis);
  let velocity = flow[face][axis];
  return -f32(linkSide(link)) * (velocity + lag() * (earlierFlow[face][axis] - velocity));
}

fn exchangeRate(phase: f32) -> f32 {
  return physics.heatExchange * (1.0 - phase);
}

fn storageRate(phase: f32) -> f32 {
  return select(2.0 * heatCapacityPerVolume(phase) / physics.dt, 0.0, isSteady());
}

fn linkStrength(cell: vec3i, link: i32, ownPhase: f32) -> f32 {
  let neighbour = cell + linkOffset(link);
  let phase = 0.5 * (ownPhase + phaseAt(mirrorSite(neighbour)));
  // In a steady state only the coolant moves, so only its heat capacity counts.
  let capacity = heatCapacityPerVolume(select(phase, 1.0, isSteady()));
  let carried = select(1.0, -1.0, ADJOINT) * capacity * inflow(site(cell), link) * physics.h;
  let upwind = max(carried, 0.0);
  let conduction = blend(physics.conductivity, phase);
  // Central differences, until a cell Péclet number above 2 would make them oscillate.
  let inner = select(max(conduction + 0.5 * carried, upwind), conduction + upwind, isSteady());
  let boundary = select(upwind, 0.0, physics.insulatedInlets == 1u);
  return select(boundary, inner, isInside(neighbour));
}

fn assembleRows(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  let phase = phaseAt(here);
  var row = Row();
  row.sink = physics.h * physics.h * (exchangeRate(phase) + storageRate(phase));
  for (var link = 0; link < LINKS; link++) {
    row.links[link] = linkStrength(cell, link, phase);
    if (ADJOINT && physics.insulatedInlets == 1u && !isInside(cell + linkOffset(link))) {
      // Transposing an inlet that sets no temperature leaves every boundary flux on the diagonal.
      row.sink -= heatCapacityPerVolume(1.0) * inflow(here, link) * physics.h;
    }
  }
  storeRow(here, row, prescribed[here].holdsTemperature == 0.0);
}

fn assembleLoad(id: vec3u) {
  let here = site(vec3i(id));
  let phase = phaseAt(here);
  let released = prescribed[here].heatSource + exchangeRate(phase) * physics.solidTemperature;
  load[here] = physics.h * physics.h * (released + storageRate(phase) * earlierTemperature[here]);
}

// ∂Θ/∂T per unit volume, for the mean temperature or for minus the heat carried out.
fn assembleAdjointLoad(id: vec3u) {
  let cell = vec3i(id);
  let here = site(cell);
  var outflow = 0.0;
  for (var link = 0; link < LINKS; link++) {
    let leaving = -inflow(here, link);
    let counted = select(max(leaving, 0.0), leaving, physics.insulatedInlets == 1u);
    outflow += select(counted, 0.0, isInside(cell + linkOffset(link)));
  }
  let removal = -heatCapacityPerVolume(1.0) * outflow / physics.h;
  let source = select(1.0 / physics.volume, removal, physics.maximisesRemoval == 1u);
  load[here] = physics.h * physics.h * source;
}
