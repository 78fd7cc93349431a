import type { Simulation } from '../gpu-workers/run/simulation.ts';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median wall time of `work`, in milliseconds. */
export async function medianMilliseconds(rounds: number, work: () => Promise<unknown>) {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

/** The median time of one step, over `rounds` batches of `steps`. Warm the simulation up first. */
export async function millisecondsPerStep(simulation: Simulation, steps: number, rounds = 5) {
  const batch = () => simulation.advance(steps).then(() => simulation.gpu.finish());
  return (await medianMilliseconds(rounds, batch)) / steps;
}
