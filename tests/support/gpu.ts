import { onTestFinished } from 'vitest';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import { openGpu } from '../../gpu-workers/webgpu/adapters.ts';

/** Each has traps that the other lacks, so kernel tests run on both. */
export const SOFTWARE_BACKENDS = ['llvmpipe', 'swiftshader'] as const;

/** A device that lasts until the current test ends. */
export async function testGpu(backend?) {
  const gpu = await openGpu(backend);
  onTestFinished(() => gpu.dispose());
  return gpu;
}

/** A simulation that lasts until the current test ends. */
export async function testSimulation(spec, options = {}) {
  const simulation = await Simulation.create(spec, options);
  onTestFinished(() => simulation.dispose());
  return simulation;
}
