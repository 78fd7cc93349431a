import { formatNumber } from '../../../domain/format-number.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import type { Benchmark, Measurement } from '../../benchmark.ts';
import { millisecondsPerStep } from '../../timing.ts';

const STRIPS = 5;
const CASES = [
  { preset: 'spectral-manufactured', diagnostic: 'errorU' },
  { preset: 'spectral-falling-drop-preview', diagnostic: 'fallSpeed' },
  { preset: 'spectral-falling-drop', diagnostic: 'fallSpeed' },
];

async function timeStrips(preset: string, precision: string) {
  const simulation = await Simulation.create(presetSpec(preset, { 'params.precision': precision }));
  try {
    await simulation.advance(1);
    const milliseconds = await millisecondsPerStep(simulation, 1, STRIPS);
    return { milliseconds, values: (await simulation.sample()).values };
  } finally {
    simulation.dispose();
  }
}

const precision: Benchmark = {
  name: 'spectral-elements/precision',
  async run() {
    const rows: Measurement[] = [];
    for (const { preset, diagnostic } of CASES) {
      const [mixed, double] = [
        await timeStrips(preset, 'mixed'),
        await timeStrips(preset, 'double'),
      ];
      const difference = Math.abs(mixed.values[diagnostic] / double.values[diagnostic] - 1);
      if (!(difference < 1e-2))
        throw new Error(`${preset}: the precisions differ by ${difference}`);
      rows.push({
        work: `One strip of ${preset}, mixed precision`,
        against: 'double precision',
        ours: mixed.milliseconds,
        theirs: double.milliseconds,
        unit: 'ms',
        ratio: double.milliseconds / mixed.milliseconds,
        note: `${diagnostic} differs by ${formatNumber(difference, 1)}, relatively; ${mixed.values.iterations} against ${double.values.iterations} iterations`,
      });
    }
    return rows;
  },
};

export default [precision];
