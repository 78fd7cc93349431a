import { createHash } from 'node:crypto';
import { writeNpy } from '../../../domain/formats/npy.ts';
import type { TopologySpec } from '../../../domain/models/topology/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { Problem } from '../../../gpu-workers/models/topology/problem.ts';
import { TopologySolver } from '../../../gpu-workers/models/topology/solver.ts';
import { presetSpec, runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { openGpu } from '../../../gpu-workers/webgpu/adapters.ts';
import type { Backend } from '../../../gpu-workers/webgpu/backends.ts';
import type { Check } from '../../check.ts';

export type Overrides = Record<string, unknown>;

export const square = (cells: number) => ({ 'grid.cells': [cells, cells] });
export const forSteps = (steps: number) => ({ stop: { steps } });

export function runFromDesign(preset: string, overrides: Overrides, phi: Float32Array) {
  const bytes = writeNpy(phi, presetSpec(preset, overrides).grid.cells.toReversed());
  const file = { name: 'phi.npy', sha256: createHash('sha256').update(bytes).digest('hex') };
  const readFile = () => Promise.resolve(bytes);
  return runPreset(preset, { ...overrides, 'initialFields.phi': file }, { readFile });
}

/** Lends a bare solver, for checks of what no field shows. */
export async function withSolver<Result>(
  preset: string,
  overrides: Overrides,
  use: (solver: TopologySolver) => Promise<Result>,
  backend?: Backend,
): Promise<Result> {
  const gpu = await openGpu(backend);
  try {
    const readFile = () => Promise.reject(new Error('these cases have no files'));
    const problem = await Problem.load(presetSpec(preset, overrides) as TopologySpec, readFile);
    return await use(new TopologySolver(problem, { gpu, readFile, progress() {} }));
  } finally {
    gpu.dispose();
  }
}

export function fluidVolume({ last, spec }: RunResult): number {
  return last.volumeFraction * resolveGrid(spec.grid).volume;
}

/** The largest rise of a diagnostic from one sample to the next, relative to its value. */
export function largestRise(
  { samples }: Pick<RunResult, 'samples'>,
  name = 'designEnergy',
): number {
  const values = samples.map((sample) => sample.values[name]);
  return Math.max(
    0,
    ...values.slice(1).map((value, index) => (value - values[index]) / Math.abs(value)),
  );
}

export function within(
  label: string,
  quantity: string,
  ours: number,
  expected: number,
  share: number,
): Check {
  return { case: label, quantity, ours, expected, tolerance: share * expected };
}

export function volumeCheck(
  label: string,
  run: RunResult,
  expected: number,
  tolerance: number,
): Check {
  return { case: label, quantity: 'fluid volume', ours: fluidVolume(run), expected, tolerance };
}

export function descentCheck(label: string, run: RunResult): Check {
  const quantity = 'largest relative rise of the energy in a step';
  return { case: label, quantity, ours: largestRise(run), expected: { max: 1e-5 } };
}
