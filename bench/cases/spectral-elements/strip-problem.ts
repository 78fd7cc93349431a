import { paramsOf, type SpectralSpec } from '../../../domain/models/spectral-elements/schema.ts';
import { perField } from '../../../gpu-workers/models/spectral-elements/equations/system.ts';
import { Pacer } from '../../../gpu-workers/models/spectral-elements/pacer.ts';
import { GaussLattice } from '../../../gpu-workers/models/spectral-elements/space/lattice.ts';
import { Mesh } from '../../../gpu-workers/models/spectral-elements/space/mesh.ts';
import { initialState } from '../../../gpu-workers/models/spectral-elements/state.ts';
import {
  guessStrip,
  stateAtEnd,
} from '../../../gpu-workers/models/spectral-elements/strip-fields.ts';
import { StripSolver } from '../../../gpu-workers/models/spectral-elements/strip-solver.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import type { Gpu } from '../../../gpu-workers/webgpu/gpu.ts';

/** The strip that follows `stripsBefore` solved ones, with a guess that is constant in time. */
export async function stripProblem(
  gpu: Gpu,
  preset: string,
  overrides: Record<string, unknown>,
  stripsBefore = 0,
) {
  const spec = presetSpec(preset, { 'params.precision': 'double', ...overrides }) as SpectralSpec;
  const params = paramsOf(spec);
  const mesh = await Mesh.create(spec.grid, params.order);
  const lattice = new GaussLattice(mesh);
  const solver = new StripSolver(mesh, params, gpu);
  const { space } = solver;
  let state = initialState(lattice, spec, params);
  for (let step = 0; step < stripsBefore; step++) {
    const strip = guessStrip(space, lattice, state, step * params.dt, params);
    await solver.solve(strip, params.passes, new Pacer(), () => {});
    state = stateAtEnd(space, strip);
  }
  const still = { ...state, rates: perField(() => mesh.newPlane()) };
  const strip = guessStrip(space, lattice, still, stripsBefore * params.dt, params);
  return { solver, space, strip };
}
