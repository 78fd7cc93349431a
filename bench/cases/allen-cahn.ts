import { formatNumber } from '../../domain/format-number.ts';
import type { AllenCahnSpec } from '../../domain/models/allen-cahn/schema.ts';
import { COMPONENTS, resolveSetup } from '../../domain/models/allen-cahn/setup.ts';
import { presetSpec } from '../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import { rmsDifference } from '../../validation/compare.ts';
import type { Benchmark } from '../benchmark.ts';
import { findPython, NO_SCIPY, runBaseline } from '../python.ts';
import { millisecondsPerStep } from '../timing.ts';

const RMS_TOLERANCE = 2e-5;

function againstNumPy(
  name: string,
  work: string,
  spec: () => AllenCahnSpec,
  steps: number,
): Benchmark {
  async function run() {
    const python = findPython(['numpy']);
    if (!python) return NO_SCIPY;
    const { grid, params, periodic, velocity } = resolveSetup(spec());
    const arrayAxis = (axis: number) => grid.dimensions - 1 - axis;
    const moving = velocity.flatMap((component, axis) => (component ? [axis] : []));
    const settings = {
      ...params,
      steps,
      h: grid.h,
      shape: grid.cells.slice(0, grid.dimensions).reverse(),
      periodicAxes: periodic.flatMap((wraps, axis) => (wraps ? [arrayAxis(axis)] : [])),
      velocityAxes: Object.fromEntries(moving.map((axis) => [COMPONENTS[axis], arrayAxis(axis)])),
    };
    const simulation = await Simulation.create(spec());
    try {
      const inputs: Record<string, Float32Array> = {};
      for (const field of ['phi', ...moving.map((axis) => COMPONENTS[axis])]) {
        inputs[field] = await simulation.readField(field);
      }
      const baseline = await runBaseline<number>(python, 'allen_cahn.py', settings, inputs, [
        'result',
      ]);
      await simulation.advance(steps);
      const difference = rmsDifference(await simulation.readField('phi'), baseline.arrays.result);
      if (!(difference < RMS_TOLERANCE)) throw new Error(`the fields differ by ${difference} RMS`);
      const [ours, theirs] = [await millisecondsPerStep(simulation, steps), baseline.printed];
      const note = `φ agrees to ${formatNumber(difference, 1)} RMS after ${steps} steps`;
      return [
        {
          work,
          against: 'NumPy',
          ours,
          theirs,
          unit: 'ms',
          ratio: theirs / ours,
          must: { atLeast: 3 },
          note,
        },
      ];
    } finally {
      simulation.dispose();
    }
  }
  return { name: `allen-cahn/${name}`, run };
}

const swirl = (advection: string) => () =>
  presetSpec('swirl-droplet', {
    'grid.cells': [512, 512],
    'params.advection': advection,
  }) as AllenCahnSpec;

const shearedCube = () =>
  presetSpec('shear-droplet-3d', {
    grid: { cells: [128, 128, 128], min: [1, 0, 0], max: [3, 2, 2] },
  }) as AllenCahnSpec;

export default [
  againstNumPy('512-fifth-order', 'Step, 512², fifth-order upwind', swirl('upwind5'), 100),
  againstNumPy('512-first-order', 'Step, 512², first-order upwind', swirl('upwind1'), 100),
  againstNumPy('128-cubed', 'Step, 128³, fifth-order upwind', shearedCube, 10),
];
