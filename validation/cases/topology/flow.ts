import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { Check, ValidationCase } from '../../check.ts';
import { maxDifference } from '../../compare.ts';
import { forSteps, runFromDesign, square, within, withSolver } from './runs.ts';

const POISEUILLE = { 'params.alphaMax': 0, 'ports.1.width': 1, 'ports.1.speed': 1 };
const ARC = '(hypot(x, y) > 0.7) * (hypot(x, y) < 0.9)';

export const FIXED_FLOWS = [
  ['Poiseuille, 64²', 'bp-diffuser', { ...POISEUILLE, ...square(64) }, 2.665367],
  ['Poiseuille, 128²', 'bp-diffuser', POISEUILLE, 2.666341],
  ['pipe, φ = 0.5', 'pipe', { 'initial.noise': 0 }, 14.8239],
  ['bp-bend, a circular arc', 'bp-bend', { 'initial.phi': ARC }, 13.6773],
] as const;

/** Sharp designs for the ports of bp-bend, with the most cycles that each may take from rest. */
export const SOLVER_DESIGNS = [
  ['a channel', ARC, 12],
  ['scattered blobs', 'sin(37*x + 3*sin(23*y)) * sin(29*y + 2*sin(31*x)) < 0.2', 24],
  ['a thin wall across the flow', 'abs(x - 0.47) > 1.5*h', 16],
] as const;

async function fixedFlows() {
  const checks: Check[] = [];
  for (const [label, preset, overrides, power] of FIXED_FLOWS) {
    const { last } = await runPreset(preset, { ...overrides, ...forSteps(0) });
    checks.push(within(label, 'power', last.power, power, 1e-4));
  }
  return { checks };
}

function roughSolve(): Promise<Check[]> {
  return withSolver('bp-bend', { 'initial.phi': ARC }, async (solver) => {
    const { gpu } = solver.workspace;
    const flow = solver.workspace.state('flow');
    await solver.initialise({});
    const exact = await gpu.read(await solver.field('u'));
    // Only the unknowns have a weight, so this keeps the boundary values.
    const values = await gpu.read(flow);
    const weights = await gpu.read(solver.workspace.array('stokes weights'));
    gpu.write(
      flow,
      values.map((value, lane) => (weights[lane] > 0 ? 0 : value)),
    );
    const cycles = await solver.stages.solveFlow({ tolerance: 1e-4, reduction: 1, floor: 0 });
    const error = maxDifference(await gpu.read(await solver.field('u')), exact);
    const label = 'a channel, 128², from rest to the tolerance of a step';
    return [
      { case: label, quantity: 'cycles', ours: cycles, expected: { max: 6 } },
      { case: label, quantity: 'velocity error', ours: error, expected: { max: 1e-4 } },
    ];
  });
}

async function solver() {
  const checks = await roughSolve();
  for (const [design, phi, max] of SOLVER_DESIGNS) {
    for (const cells of [64, 100, 512]) {
      const overrides = { 'initial.phi': phi, ...square(cells), ...forSteps(0) };
      const { flowCycles: ours } = (await runPreset('bp-bend', overrides)).last;
      const quantity = 'cycles from rest to float32 precision';
      checks.push({ case: `${design}, ${cells}²`, quantity, ours, expected: { max } });
    }
  }
  for (const [steps, max] of [
    [1, 2.7e-2],
    [10, 2.7e-3],
    [100, 9e-5],
  ]) {
    const { fields } = await runPreset('pipe', forSteps(steps));
    const exact = await runFromDesign('pipe', forSteps(0), fields.phi);
    const ours = maxDifference(fields.u, exact.fields.u);
    const quantity = 'velocity error of the warm solve';
    checks.push({ case: `pipe, step ${steps}`, quantity, ours, expected: { max } });
  }
  return { checks };
}

export default [
  { name: 'topology/fixed-flows', run: fixedFlows },
  { name: 'topology/solver', run: solver },
] satisfies ValidationCase[];
