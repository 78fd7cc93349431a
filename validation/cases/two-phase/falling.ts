import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { ValidationCase } from '../../check.ts';
import { inCase, near } from './rows.ts';
import { curveOf, leadingCoefficient, valueAt } from './series.ts';

const COARSE = { 'grid.cells': [64, 128], sampleEvery: 20 };
const ADVECTED = {
  ...COARSE,
  'params.interface': 'advected',
  'params.force': 'curvature',
  'params.mobility': 'constant',
  'params.sigma': 0.01,
  'params.diffusivity': 0.1,
};

/** Samples every 0.01 until the centre passes 0.5. */
async function fall(ratio: number, overrides: Record<string, unknown> = { sampleEvery: 25 }) {
  const { samples } = await runPreset('falling-drop', {
    'params.density': [1, ratio],
    ...overrides,
  });
  const { x, y } = curveOf(samples, 'riseVelocity');
  return { speed: { x, y: y.map((it) => -it) }, centre: curveOf(samples, 'centroidY') };
}

async function freeFall() {
  const cases = [
    { ratio: 0.001, slope: [9.67, 9.6], square: [-4.83, -4.82], early: 0.97 },
    { ratio: 0.01, slope: [8.94, 9], square: [-4.5, -4.5], early: 0.939 },
  ];
  const checks = [];
  for (const { ratio, slope, square, early } of cases) {
    const { speed, centre } = await fall(ratio);
    const rows = [
      near('slope of speed', leadingCoefficient(speed, 1), slope[0], 0.15, slope[1]),
      near('t² coefficient of centre', leadingCoefficient(centre, 2), square[0], 0.07, square[1]),
      near('speed at t = 0.1', valueAt(speed, 0.1), early, 0.01),
    ];
    checks.push(...inCase(`Park, density ratio ${ratio}, 128×256`, rows));
  }
  return { checks };
}

async function advectedFall() {
  const checks = [];
  for (const [ratio, slope, published] of [
    [0.001, 9.63, 9.6],
    [0.01, 8.85, 9],
  ]) {
    const { speed } = await fall(ratio, ADVECTED);
    const row = near('slope of speed', leadingCoefficient(speed, 1), slope, 0.15, published);
    checks.push(...inCase(`Park, density ratio ${ratio}, advected, 64×128`, [row]));
  }
  return { checks };
}

async function hinderedFall() {
  const checks = [];
  const series = [];
  for (const [ratio, early, peak, terminal] of [
    [0.05, 1.634, 2.69, 3.3],
    [0.1, 1.407, 2.09, 2.6],
  ]) {
    const { speed } = await fall(ratio, COARSE);
    const fastest = Math.max(...speed.y);
    const rows = [
      near('speed at t = 0.2', valueAt(speed, 0.2), early, 0.03),
      near('peak speed', fastest, peak, 0.08, terminal),
      {
        ...near('peak against Park’s terminal speed', fastest, terminal, 0.1),
        knownGap:
          'The drop flattens and obstructs the channel, whatever the grid or interface width.',
      },
    ];
    checks.push(...inCase(`Park, density ratio ${ratio}, 64×128`, rows));
    series.push({ label: `density ratio ${ratio}`, ...speed });
  }
  const plot = {
    name: 'two-phase-falling-drop',
    title: 'Park’s falling drop reaches a peak, not a terminal speed',
    x: { label: 'time' },
    y: { label: 'falling speed' },
    series,
  };
  return { checks, plots: [plot] };
}

export default [
  { name: 'two-phase/park-free-fall', run: freeFall },
  { name: 'two-phase/park-advected', run: advectedFall },
  { name: 'two-phase/park-terminal', run: hinderedFall },
] satisfies ValidationCase[];
