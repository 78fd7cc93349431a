import { poreSpaces, solidPieces } from '../../../gpu-workers/models/scaffold/clean-up.ts';
import { curvatureSamples, meanAndSpread } from '../../../gpu-workers/models/scaffold/curvature.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { rowsOf, type Check, type ValidationCase } from '../../check.ts';
import { cellsOf, mean } from './runs.ts';

const CURVATURE_TOLERANCE = 0.03;
const block = (overrides: Record<string, unknown> = {}) => runPreset('merge-p-g', overrides);
const relativeEnergies = ({ samples }: RunResult) =>
  samples.map((it) => it.values.energy / samples[0].values.energy);

function spreads(name: string, run: RunResult, [overall, atSeam]: number[]): Check[] {
  const row = rowsOf(name);
  const isInSeam = (cell: number) => Math.abs((cell % 128) + 0.5 - 64) < 8;
  const seam = meanAndSpread(
    curvatureSamples(run.fields.phi, run.fields.curvature, cellsOf(run), isInSeam),
  );
  return [
    row('spread of curvature', run.last.curvatureSpread, overall, CURVATURE_TOLERANCE * overall),
    row('spread of curvature in the seam', seam.spread, atSeam, CURVATURE_TOLERANCE * atSeam),
  ];
}

export const defaultBlock: ValidationCase = {
  name: 'scaffold/block',
  async run() {
    const row = rowsOf('P meets gyroid');
    const [start, run] = [await block({ stop: { steps: 0 } }), await block()];
    const checks = [
      row('steps to 1e-1', run.samples.find((it) => it.values.change < 0.1)!.step, 1, 0, 1),
      row('steps to 1e-4', run.outcome.step, 16, 1, 15),
      row('first relative change', run.samples[1].values.change, 0.02393, 1e-4),
      row('final ÷ initial energy', relativeEnergies(run).at(-1)!, 0.9299, 5e-4),
      row('solid fraction before', 1 - start.last.porosity, 0.50669, 2e-4),
      row('solid fraction after', 1 - run.last.porosity, 0.50609, 2e-4),
      row('mean φ before', mean(run.fields.psi), 0.50479, 5e-5),
      row('mean φ after', mean(run.fields.phi), 0.50479, 5e-5),
      row('λ in the first step', run.samples[1].values.lambda, 0.00591, 5e-5),
      row('λ in the last step', run.last.lambda, 0.00504, 5e-5),
      row('solid components', solidPieces(run.fields.phi, cellsOf(run)).sizes.length, 1),
      row('pore components', poreSpaces(run.fields.phi, cellsOf(run)).sizes.length, 1),
      ...spreads('P meets gyroid, before', start, [0.0504, 0.1176]),
      ...spreads('P meets gyroid, after', run, [0.0432, 0.1009]),
    ];
    return { checks };
  },
};

const parameters: ValidationCase = {
  name: 'scaffold/block-parameters',
  async run() {
    const tight = await block({ 'stop.tolerance': 1e-6 });
    const [softer, softest] = [
      await block({ 'params.beta': 0.3 }),
      await block({ 'params.beta': 0.1 }),
    ];
    const unblended = await block({ 'params.blend': 0 });
    const checks = [
      rowsOf('P meets gyroid')('steps to 1e-6', tight.outcome.step, 34, 2),
      rowsOf('β = 0.3')('steps to 1e-4', softer.outcome.step, 25, 1, 18),
      rowsOf('β = 0.3')('final ÷ initial energy', relativeEnergies(softer).at(-1)!, 0.9182, 5e-4),
      ...spreads('β = 0.3', softer, [0.04, 0.0934]),
      ...spreads('β = 0.1', softest, [0.0317, 0.0703]),
      ...spreads('No blending', unblended, [0.069, 0.1668]),
    ];
    return { checks };
  },
};

const timeSteps: ValidationCase = {
  name: 'scaffold/time-steps',
  async run() {
    const checks: Check[] = [];
    const series = [];
    for (const dt of [0.5, 1, 5]) {
      const y = relativeEnergies(await block({ 'params.dt': dt, stop: { steps: 20 } }));
      const rise = Math.max(0, ...y.slice(1).map((energy, step) => energy - y[step]));
      const row = rowsOf(`20 steps of ${dt}`);
      checks.push(
        dt <= 1
          ? row('largest rise ÷ initial energy', rise, { max: 5e-5 })
          : row('final ÷ initial energy', y[20], 1.281, 0.005),
      );
      series.push({ label: `Δt = ${dt}`, x: y.map((_, step) => step), y });
    }
    const title = 'Scaffold: the energy falls for time steps up to 1';
    return {
      checks,
      plots: [
        {
          name: 'scaffold-energy',
          title,
          x: { label: 'step' },
          y: { label: 'energy ÷ initial energy' },
          series,
        },
      ],
    };
  },
};

export default [defaultBlock, parameters, timeSteps];
