import { sampleOnGrid } from '../../../domain/spec/grid.ts';
import { CONVERGED } from '../../../gpu-workers/models/topology/gcr.ts';
import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { Backend } from '../../../gpu-workers/webgpu/backends.ts';
import type { Check, ValidationCase } from '../../check.ts';
import { square, within, withSolver, type Overrides } from './runs.ts';

const PERTURBATION = 4e-3;

const TRADE_OFF = [
  { weight: 0, power: 2.939, temperature: 16.14 },
  { weight: 3, power: 9.158, temperature: 6.025 },
  { weight: 10, power: 15.3, temperature: 4.953 },
];

/** The relative difference between the adjoint's derivative of Θ and a central difference. */
export function adjointError(preset: string, overrides: Overrides, backend?: Backend) {
  const settings = { 'params.heatWeight': 1, ...overrides };
  return withSolver(
    preset,
    settings,
    async (solver) => {
      const { gpu, grid, finest, heatSensitivity } = solver.workspace;
      const design = sampleOnGrid(
        grid,
        (x, y, z) => 0.5 + 0.3 * Math.sin(5 * x + 1) * Math.cos(7 * y + 3 * z),
      );
      const direction = sampleOnGrid(grid, (x, y, z) => Math.cos(4 * x - 9 * y + 2 * z) + y);
      const objectiveAt = async (distance: number) => {
        await solver.initialise({ phi: design.map((it, cell) => it + distance * direction[cell]) });
        const { objective, designEnergy } = await solver.sample();
        return objective - designEnergy;
      };
      const rise = (await objectiveAt(PERTURBATION)) - (await objectiveAt(-PERTURBATION));
      await objectiveAt(0);
      await solver.stages.updateHeatSensitivity(CONVERGED);
      const padded = finest.lattice.pad(direction);
      const sum = (await gpu.read(heatSensitivity)).reduce(
        (total, it, site) => total + it * padded[site],
        0,
      );
      return Math.abs((sum * grid.cellVolume) / (rise / (2 * PERTURBATION)) - 1);
    },
    backend,
  );
}

async function heat() {
  const checks: Check[] = [];
  for (const { weight, power, temperature } of TRADE_OFF) {
    const { last } = await runPreset('heat-sink', { 'params.heatWeight': weight });
    const label = `heat-sink, weight ${weight}, converged`;
    checks.push(
      within(label, 'power', last.power, power, 0.02),
      within(label, 'mean temperature', last.meanTemperature, temperature, 0.02),
    );
  }
  for (const preset of ['heat-sink', 'heat-removal']) {
    const ours = await adjointError(preset, square(16));
    const quantity = 'adjoint against central differences, relative';
    checks.push({ case: `${preset}, 16²`, quantity, ours, expected: { max: 0.01 } });
  }
  return { checks };
}

export default [{ name: 'topology/heat', run: heat }] satisfies ValidationCase[];
