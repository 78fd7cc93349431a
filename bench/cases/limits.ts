// For every model: how far a step is from a plain copy of one field, and how it scales.
import { formatNumber } from '../../domain/format-number.ts';
import { presetSpec } from '../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import type { Gpu } from '../../gpu-workers/webgpu/gpu.ts';
import type { Benchmark, Measurement } from '../benchmark.ts';
import { medianMilliseconds, millisecondsPerStep } from '../timing.ts';

const COPY = /* wgsl */ `
var<storage, read> source: array<vec4f>;
var<storage, read_write> copy: array<vec4f>;
fn main(index: u32) { copy[index] = source[index]; }`;

const COPIES = 100;

/** A preset, a grid of about ten times its cells, and the steps in a timed batch. */
const CASES = [
  { preset: 'swirl-droplet', larger: [408, 408], steps: 100 },
  { preset: 'merge-p-g', larger: [280, 140, 140], steps: 2 },
  { preset: 'pipe', larger: [416, 416], steps: 4 },
  { preset: 'rising-bubble', larger: [200, 400], steps: 20 },
  { preset: 'spectral-falling-drop-preview', larger: [25, 50], steps: 1 },
];

async function copyMilliseconds(gpu: Gpu, cells: number): Promise<number> {
  const quads = Math.ceil(cells / 4);
  const source = gpu.buffer(new Float32Array(4 * quads).fill(1));
  const copy = gpu.buffer(4 * quads);
  const dispatch = gpu.kernel({ source: [COPY] }).bind({ source, copy }, quads);
  const batch = async () => {
    for (let count = 0; count < COPIES; count++) dispatch();
    await gpu.finish();
  };
  const milliseconds = (await medianMilliseconds(5, batch)) / COPIES;
  if ((await gpu.read(copy)).includes(0)) throw new Error('the copy pass copied nothing');
  return milliseconds;
}

async function profile(preset: string, overrides: Record<string, unknown>, steps: number) {
  const simulation = await Simulation.create(presetSpec(preset, overrides));
  try {
    const { gpu, grid, spec } = simulation;
    await simulation.advance(steps);
    await gpu.finish();
    const [firstStep, firstDispatch] = [simulation.step, gpu.dispatchCount];
    const milliseconds = await millisecondsPerStep(simulation, steps, steps === 1 ? 3 : 5);
    const dispatches = (gpu.dispatchCount - firstDispatch) / (simulation.step - firstStep);
    if (!Number.isFinite((await simulation.sample()).values.energy))
      throw new Error(`${preset} diverged`);
    const bytes = gpu.allocatedBytes;
    const copy = await copyMilliseconds(gpu, grid.cellCount);
    return {
      size: spec.grid.cells.join('×'),
      // For spectral elements these are the elements, and not the samples of the picture.
      cells: spec.grid.cells.reduce((product, count) => product * count),
      milliseconds,
      dispatches,
      bytes,
      copy,
    };
  } finally {
    simulation.dispose();
  }
}

const compared = (ours: number, theirs: number, unit: string) => ({
  ours,
  theirs,
  unit,
  ratio: ours / theirs,
});

export default CASES.map(({ preset, larger, steps }): Benchmark => {
  const { model } = presetSpec(preset);
  return {
    name: `${model}/limits`,
    async run(): Promise<Measurement[]> {
      const usual = await profile(preset, {}, steps);
      const large = await profile(preset, { 'grid.cells': larger }, steps);
      const perCell = (of: 'milliseconds' | 'bytes', scale: number, unit: string) => ({
        against: usual.size,
        ...compared((scale * large[of]) / large.cells, (scale * usual[of]) / usual.cells, unit),
        must: { atMost: 1.5 },
      });
      return [
        ...[usual, large].map(({ size, milliseconds, copy, dispatches }) => ({
          work: `Step of \`${preset}\`, ${size}`,
          against: 'copying one field',
          ...compared(milliseconds, copy, 'ms'),
          note: `${formatNumber(dispatches, 3)} dispatches a step`,
        })),
        {
          work: `Time per cell and step, ${large.size}`,
          ...perCell('milliseconds', 1e3, 'µs'),
          ...(large.dispatches !== usual.dispatches && {
            note: `solver iterations and levels make ${formatNumber(large.dispatches / usual.dispatches, 2)} times the dispatches`,
          }),
        },
        { work: `Device memory per cell, ${large.size}`, ...perCell('bytes', 1, 'B') },
      ];
    },
  };
});
