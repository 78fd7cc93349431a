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

/** The finest grid starts from the design of the one before, which saves nine tenths of its steps. */
async function manifold() {
  const coarse = await runPreset('manifold-3d');
  const medium = await runPreset('manifold-3d', { ...cube(64), ...forSteps(200) });
  const settings = { ...cube(128), ...forSteps(20) };
  const fine = await runFromDesign('manifold-3d', settings, refined(medium.fields.phi));
  const checks = [
    ...manifoldChecks('manifold-3d, 32³, converged', coarse),
    ...manifoldChecks('manifold-3d, 64³, 200 steps', medium),
    ...manifoldChecks('manifold-3d, 128³, 20 steps on from 64³', fine),
  ];
  return { checks };
}

/** There is no reference on this grid, so the power is held to that at 128². */
async function diffuser() {
  const run = await runPreset('diffuser', { ...square(512), ...forSteps(150) });
  const label = 'diffuser, 512², 150 steps';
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
