import { formatNumber } from '../../../domain/format-number.ts';
import { resolvePhysics } from '../../../domain/models/two-phase/physics.ts';
import type { TwoPhaseSpec } from '../../../domain/models/two-phase/schema.ts';
import {
  pressureUnit,
  scalesOf,
  speedUnit,
} from '../../../gpu-workers/models/two-phase/coefficients.ts';
import { decodeCheckpoint } from '../../../gpu-workers/run/checkpoint.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import { maxDifference } from '../../../validation/compare.ts';
import type { Benchmark } from '../../benchmark.ts';
import { findPython, NO_SCIPY, runBaseline } from '../../python.ts';
import { millisecondsPerStep } from '../../timing.ts';

const WARM_UP_STEPS = 10;
const STEPS = 60;
const TOLERANCE = 1e-3;

/** The stepper's whole state, in the user's units. */
async function stateOf(simulation: Simulation, spec: TwoPhaseSpec) {
  const { arrays } = decodeCheckpoint(await simulation.checkpoint()).state;
  const scales = scalesOf(resolvePhysics(spec));
  const units = {
    phase: 1,
    velocity: speedUnit(scales),
    inertia: speedUnit(scales) / scales.time,
    pressure: pressureUnit(scales),
    pressureEstimate: pressureUnit(scales),
  };
  return Object.fromEntries(
    Object.entries(units).map(([name, unit]) => [
      name,
      Float32Array.from(arrays[name], (it) => it * unit),
    ]),
  );
}

async function run() {
  const python = findPython();
  if (!python) return NO_SCIPY;
  const spec = presetSpec('rising-bubble', { 'grid.cells': [256, 512] }) as TwoPhaseSpec;
  const { grid, ...params } = resolvePhysics(spec);
  const settings = { ...params, cells: spec.grid.cells, h: grid.h, steps: STEPS };
  const simulation = await Simulation.create(spec);
  try {
    await simulation.advance(WARM_UP_STEPS);
    const state = await stateOf(simulation, spec);
    const baseline = await runBaseline<number>(python, 'two_phase.py', settings, state, ['c', 'v']);
    await simulation.advance(STEPS);
    let difference = 0;
    for (const [name, theirs] of Object.entries(baseline.arrays)) {
      const size = theirs.reduce((largest, it) => Math.max(largest, Math.abs(it)), 0);
      difference = Math.max(
        difference,
        maxDifference(await simulation.readField(name), theirs) / size,
      );
    }
    if (!(difference < TOLERANCE))
      throw new Error(`the fields differ by ${difference} of their size`);
    const [ours, theirs] = [await millisecondsPerStep(simulation, STEPS / 2), baseline.printed];
    return [
      {
        work: 'Step, 256×512 rising bubble',
        against: 'NumPy and SciPy',
        ours,
        theirs,
        unit: 'ms',
        ratio: theirs / ours,
        must: { atLeast: 1.5 },
        note: `c and v agree to ${formatNumber(difference, 1)} of their size after ${STEPS} steps`,
      },
    ];
  } finally {
    simulation.dispose();
  }
}

export default [{ name: 'two-phase/step', run }] satisfies Benchmark[];
