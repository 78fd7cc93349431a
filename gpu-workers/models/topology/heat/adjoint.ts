import { wgsl } from '../../../webgpu/kernel.ts';
import type { StokesSolver } from '../flow/stokes.ts';
import type { Accuracy } from '../gcr.ts';
import { FLOW_LANES, type Workspace } from '../workspace.ts';
import type { HeatSolver } from './heat-solver.ts';

const SOURCE = ['../flow/products.wgsl', 'adjoint.wgsl'].map((it) => wgsl(import.meta.url, it));

/** Gives the function that fills `workspace.heatSensitivity`, for the present steady temperature. */
export function heatAdjoint(workspace: Workspace, stokes: StokesSolver, heat: HeatSolver) {
  const adjointFlow = workspace.state('adjointFlow');
  const adjointTemperature = workspace.state('adjointTemperature');
  const force = workspace.array('adjointForce', FLOW_LANES);
  const shared = {
    ...workspace.uniforms,
    flow: workspace.state('flow'),
    temperature: workspace.state('temperature'),
    adjointTemperature,
  };
  const bind = (entry: string, bindings: object) =>
    workspace.kernel(SOURCE, entry).bind({ ...shared, ...bindings }, workspace.grid.cells);

  const solveTemperature = heat.solverFor(adjointTemperature, true);
  const computeForce = bind('computeForce', { force });
  const solveFlow = stokes.solverFor(adjointFlow, force);
  const computeSensitivity = bind('computeSensitivity', {
    phi: workspace.state('phi'),
    adjointFlow,
    heatSensitivity: workspace.heatSensitivity,
  });

  return async (accuracy: Accuracy): Promise<void> => {
    await solveTemperature(accuracy);
    computeForce();
    await solveFlow(accuracy);
    computeSensitivity();
  };
}
