import { formatNumber } from '../../domain/format-number.ts';
import { topologyParams, type TopologySpec } from '../../domain/models/topology/schema.ts';
import { presetSpec } from '../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import { maxDifference } from '../../validation/compare.ts';
import type { Benchmark, Measurement } from '../benchmark.ts';
import { findPython, NO_SCIPY, runBaseline } from '../python.ts';
import { millisecondsPerStep } from '../timing.ts';

const WARM_UP_STEPS = 10;
const STEPS_PER_ROUND = 4;
const VELOCITY_TOLERANCE = 1e-3;

/** Times steps of the pipe while its channel is still forming. */
async function timeDesign(cells: number) {
  const spec = presetSpec('pipe', { 'grid.cells': [cells, cells] }) as TopologySpec;
  const simulation = await Simulation.create(spec);
  try {
    await simulation.advance(WARM_UP_STEPS);
    const milliseconds = await millisecondsPerStep(simulation, STEPS_PER_ROUND);
    const [phi, u] = [await simulation.readField('phi'), await simulation.readField('u')];
    return { spec, h: simulation.grid.h, milliseconds, phi, u };
  } finally {
    simulation.dispose();
  }
}

function againstDirectSolve(cells: number, rounds: number, atLeast: number): Benchmark {
  async function run() {
    const python = findPython();
    if (!python) return NO_SCIPY;
    const { spec, h, milliseconds: ours, phi, u } = await timeDesign(cells);
    const settings = {
      cells,
      h,
      rounds,
      ports: spec.ports,
      alphaMax: topologyParams(spec).alphaMax,
    };
    const baseline = await runBaseline<number>(python, 'topology.py', settings, { phi }, ['u']);
    const difference = maxDifference(u, baseline.arrays.u);
    if (!(difference < VELOCITY_TOLERANCE))
      throw new Error(`the velocities differ by ${difference}`);
    const row: Measurement = {
      work: `Design step with its flow, ${cells}²`,
      against: 'one SciPy sparse direct solve',
      ours,
      theirs: baseline.printed,
      unit: 'ms',
      ratio: baseline.printed / ours,
      must: { atLeast },
      note: `velocities agree to ${formatNumber(difference, 1)} of the inlet's peak`,
    };
    return [row];
  }
  return { name: `topology/direct-solve-${cells}`, run };
}

async function scaling(): Promise<Measurement[]> {
  const perCell = async (cells: number) =>
    (1e6 * (await timeDesign(cells)).milliseconds) / cells ** 2;
  const theirs = await perCell(256);
  const rows: Measurement[] = [];
  for (const cells of [512, 1024]) {
    const ours = await perCell(cells);
    const work = `Time per cell and step, ${cells}²`;
    rows.push({
      work,
      against: '256²',
      ours,
      theirs,
      unit: 'ns',
      ratio: ours / theirs,
      must: { atMost: 1.5 },
    });
  }
  return rows;
}

export default [
  againstDirectSolve(128, 3, 10),
  againstDirectSolve(512, 1, 40),
  { name: 'topology/scaling', run: scaling },
] satisfies Benchmark[];
