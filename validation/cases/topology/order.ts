import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import type { Check, ValidationCase } from '../../check.ts';
import { rmsDifference } from '../../compare.ts';
import { fluidVolume, forSteps, square, within } from './runs.ts';

export const ORDER_FIELDS = ['u', 'v', 'phi', 'T'];
const DURATION = 0.1;

/** A smooth design in a Poiseuille flow, with a temperature that the flow carries along. */
export function smoothRun(cells: number, steps: number): Promise<RunResult> {
  const wave = 'cos(pi*x)*cos(pi*y)';
  return runPreset('bp-diffuser', {
    params: {
      gamma: 0.5,
      epsilon: 0.1,
      beta: 50,
      dt: DURATION / steps,
      secondOrder: true,
      insulatedInlets: true,
    },
    initial: { phi: `0.5 + 0.2*${wave}`, T: wave },
    'ports.1.width': 1,
    'ports.1.speed': 1,
    ...square(cells),
    ...forSteps(steps),
  });
}

/** The mean of each block of 2 × 2 cells. */
function coarsened(values: Float32Array): Float32Array {
  const size = Math.sqrt(values.length);
  return Float32Array.from({ length: values.length / 4 }, (_, cell) => {
    const first = 2 * size * Math.floor(cell / (size / 2)) + 2 * (cell % (size / 2));
    return (
      (values[first] + values[first + 1] + values[first + size] + values[first + size + 1]) / 4
    );
  });
}

/** The orders between successive runs, each twice as fine as the one before. */
export function observedOrders(runs: RunResult[], field: string): number[] {
  const differences = runs.slice(1).map((run, index) => {
    const [coarse, fine] = [runs[index].fields[field], run.fields[field]];
    return rmsDifference(coarse, fine.length > coarse.length ? coarsened(fine) : fine);
  });
  return differences.slice(1).map((it, index) => Math.log2(differences[index] / it));
}

function orderChecks(label: string, runs: RunResult[], min: number): Check[] {
  return ORDER_FIELDS.map((field) => {
    const orders = observedOrders(runs, field);
    const ours = orders.reduce((a, b) => (Math.abs(b - 2) > Math.abs(a - 2) ? b : a));
    return {
      case: label,
      quantity: `order of ${field}, the furthest from 2`,
      ours,
      expected: { min, max: 2.1 },
    };
  });
}

async function order() {
  const [inTime, inSpace]: RunResult[][] = [[], []];
  for (const steps of [4, 8, 16, 32]) inTime.push(await smoothRun(32, steps));
  for (const cells of [16, 32, 64, 128]) inSpace.push(await smoothRun(cells, 16));
  const finest = inTime.at(-1)!;
  const label = 'smooth design, 32², 32 steps';
  const rms = rmsDifference(finest.fields.T, new Float32Array(finest.fields.T.length));
  const checks = [
    ...orderChecks('time: 32², 4 to 32 steps', inTime, 1.9),
    ...orderChecks('space: 16² to 128², 16 steps', inSpace, 1.85),
    within(label, 'power', finest.last.power, 3.56228, 1e-4),
    within(label, 'fluid volume', fluidVolume(finest), 0.553984, 1e-4),
    within(label, 'RMS temperature', rms, 0.453872, 1e-4),
  ];
  return { checks };
}

export default [{ name: 'topology/order', run: order }] satisfies ValidationCase[];
