import { formatNumber } from '../../domain/format-number.ts';
import { presetSpec } from '../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import { maxDifference } from '../../validation/compare.ts';
import type { Benchmark, Measurement } from '../benchmark.ts';
import { findPython, NO_SCIPY, runBaseline } from '../python.ts';
import { median, millisecondsPerStep } from '../timing.ts';

const CELLS = [128, 128, 128];
/** A whole relaxation, since the first steps take more sweeps than the later ones. */
const STEPS = 16;
const ROUNDS = 5;
const TOLERANCE = 1e-4;
const PEERS = [
  { against: 'SciPy DCT, on its default one core', workers: 1, must: { atLeast: 1.5 } },
  { against: 'SciPy DCT on all cores', workers: -1 },
];

async function againstDct(): Promise<Measurement[] | typeof NO_SCIPY> {
  const python = findPython();
  if (!python) return NO_SCIPY;
  const spec = presetSpec('merge-p-g', { 'grid.cells': CELLS, 'grid.max': CELLS });
  const times: number[] = [];
  const fields: Record<string, Float32Array> = {};
  for (let round = 0; round < ROUNDS; round++) {
    const simulation = await Simulation.create(spec);
    try {
      times.push(await millisecondsPerStep(simulation, STEPS, 1));
      for (const name of ['phi', 'psi']) fields[name] = await simulation.readField(name);
    } finally {
      simulation.dispose();
    }
  }
  const rows: Measurement[] = [];
  for (const { workers, ...peer } of PEERS) {
    const settings = { ...spec.params, cells: CELLS, steps: STEPS, rounds: ROUNDS, workers };
    const baseline = await runBaseline<number[]>(
      python,
      'scaffold_step.py',
      settings,
      { psi: fields.psi },
      ['phi'],
    );
    const difference = maxDifference(fields.phi, baseline.arrays.phi);
    if (!(difference < TOLERANCE)) throw new Error(`the fields differ by ${difference}`);
    const [ours, theirs] = [median(times), median(baseline.printed)];
    const work = `Step, 128³, mean of the first ${STEPS}`;
    const note = `φ agrees to ${formatNumber(difference, 1)} everywhere`;
    rows.push({ work, ...peer, ours, theirs, unit: 'ms', ratio: theirs / ours, note });
  }
  return rows;
}

export default [{ name: 'scaffold/dct', run: againstDct }] satisfies Benchmark[];
