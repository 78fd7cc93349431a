import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import type { ValidationCase } from '../../check.ts';
import { descentCheck, forSteps, runFromDesign, square, volumeCheck, within } from './runs.ts';

const cube = (cells: number) => ({ 'grid.cells': [cells, cells, cells] });

function manifoldChecks(label: string, run: RunResult) {
  return [
    within(label, 'power', run.last.power, 52.67, 0.02),
    volumeCheck(label, run, 125.07, 0.05),
    descentCheck(label, run),
  ];
}

/** Each cell of a cube becomes eight. */
function refined(values: Float32Array): Float32Array {
  const size = Math.round(Math.cbrt(values.length));
  const parent = (cell: number, axis: number) =>
    (Math.floor(cell / (2 * size) ** axis) % (2 * size)) >> 1;
  return Float32Array.from(
    { length: 8 * values.length },
    (_, cell) => values[(parent(cell, 2) * size + parent(cell, 1)) * size + parent(cell, 0)],
  );
}

/** Each grid starts from the design on the one before, which saves most of its steps. */
async function manifold() {
  const coarse = await runPreset('manifold-3d');
  const refine = ({ fields }: RunResult, cells: number, steps: number) =>
    runFromDesign('manifold-3d', { ...cube(cells), ...forSteps(steps) }, refined(fields.phi));
  const medium = await refine(coarse, 64, 40);
  const fine = await refine(medium, 128, 10);
  const checks = [
    ...manifoldChecks('manifold-3d, 32³, converged', coarse),
    ...manifoldChecks('manifold-3d, 64³, 40 steps on from 32³', medium),
    ...manifoldChecks('manifold-3d, 128³, 10 steps on from 64³', fine),
  ];
  return { checks };
}

/** There is no reference on this grid, so the power is held to that at 128². */
async function diffuser() {
  const run = await runPreset('diffuser', { ...square(512), ...forSteps(100) });
  const label = 'diffuser, 512², 100 steps';
  const checks = [
    within(label, 'power, against that at 128²', run.last.power, 22.398, 0.01),
    volumeCheck(label, run, 50.085, 0.02),
    descentCheck(label, run),
  ];
  return { checks };
}

export default [
  { name: 'topology/diffuser-512', run: diffuser },
  { name: 'topology/manifold-128', run: manifold },
] satisfies ValidationCase[];
