import type { Sample } from '../../../domain/run-plan.ts';
import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { Check, ValidationCase } from '../../check.ts';

const PRESET = 'spectral-falling-drop';

async function samplesOf(preset: string, overrides: Record<string, unknown> = {}) {
  return (await runPreset(preset, overrides)).samples;
}

/** Linear between the samples around the first place where `along` reaches `target`. */
function interpolate(
  samples: Sample[],
  along: (sample: Sample) => number,
  target: number,
  value: (sample: Sample) => number,
): number {
  const next = samples.findIndex((it, index) => index > 0 && along(it) >= target - 1e-9);
  if (next < 0) return NaN;
  const [from, to] = [samples[next - 1], samples[next]];
  const share = (target - along(from)) / (along(to) - along(from));
  return value(from) + share * (value(to) - value(from));
}

const timeOf = (sample: Sample) => sample.time;
const at = (samples: Sample[], name: string, time: number) =>
  interpolate(samples, timeOf, time, (it) => it.values[name]);
const relative = (expected: number, fraction: number) => ({
  expected,
  tolerance: expected * fraction,
});
const inCase = (title: string, checks: Omit<Check, 'case'>[]): Check[] =>
  checks.map((check) => ({ case: title, ...check }));
const curve = (label: string, samples: Sample[], name: string) => ({
  label,
  x: samples.map(timeOf),
  y: samples.map((it) => it.values[name]),
});

const acceleration = (samples: Sample[], time: number, expected: number, fraction: number) => ({
  quantity: `Speed over time at t = ${time}`,
  ours: at(samples, 'fallSpeed', time) / time,
  ...relative(expected, fraction),
});

/** The first peak: later, thin filaments make the speed depend on the mesh. */
function peak(samples: Sample[], expected: number, published?: { speed?: number; time?: number }) {
  const speedOf = (sample?: Sample) => sample?.values.fallSpeed ?? NaN;
  const top = samples.find((it, index) => speedOf(samples[index + 1]) < speedOf(it));
  return [
    {
      quantity: 'Peak speed',
      ours: speedOf(top),
      ...relative(expected, 0.04),
      published: published?.speed,
    },
    {
      quantity: 'Time of the peak',
      ours: top?.time ?? NaN,
      expected: 0.36,
      tolerance: 0.03,
      published: published?.time,
    },
  ];
}

const fallingDrop: ValidationCase = {
  name: 'spectral-elements/falling-drop',
  async run() {
    const samples = await samplesOf(PRESET);
    const arrival = interpolate(samples, (it) => -it.values.centroidY, -0.5, timeOf);
    const drift = (when: string, time: number, bound: number) => ({
      quantity: `Drift of ∫C ${when}, in %`,
      ours: 100 * (at(samples, 'mass', time) / samples[0].values.mass - 1),
      expected: { min: -bound, max: bound },
    });
    const trajectory = [
      { time: 0.2, height: 1.358, speed: relative(1.409, 0.01) },
      { time: 0.3, height: 1.189, speed: relative(1.973, 0.02) },
      { time: 0.4, height: 0.983, speed: relative(2.061, 0.05) },
    ].flatMap(({ time, height, speed }) => [
      {
        quantity: `Centre height at t = ${time}`,
        ours: at(samples, 'centroidY', time),
        expected: height,
        tolerance: 0.01,
      },
      { quantity: `Speed at t = ${time}`, ours: at(samples, 'fallSpeed', time), ...speed },
    ]);
    const preview = await samplesOf(`${PRESET}-preview`, { stop: { time: 0.1 } });
    const checks = [
      ...inCase('Falling drop, 12×24', [
        acceleration(samples, 0.1, 7.17, 0.01),
        ...trajectory,
        ...peak(samples, 2.11, { speed: 2.6 }),
        { quantity: 'Time to height 0.5', ours: arrival, expected: 0.66, tolerance: 0.03 },
        drift('at t = 0.4', 0.4, 0.5),
        drift('at height 0.5', arrival, 3),
      ]),
      ...inCase('Falling drop, 8×16', [acceleration(preview, 0.1, 6.73, 0.01)]),
    ];
    return { checks };
  },
};

const againstTwoPhase: ValidationCase = {
  name: 'spectral-elements/against-two-phase',
  async run() {
    const stop = { time: 0.4 };
    const [spectral, differences] = [
      await samplesOf(PRESET, { stop }),
      await samplesOf('falling-drop', { stop }),
    ];
    const gaps = spectral.map(({ time, values }) =>
      Math.abs(values.centroidY - at(differences, 'centroidY', time)),
    );
    const check = {
      case: 'spectral-falling-drop against two-phase’s falling-drop',
      quantity: 'Largest difference in centre height through t = 0.4',
      ours: Math.max(...gaps),
      expected: { max: 0.01 },
    };
    const plot = {
      name: 'spectral-elements-against-two-phase',
      title: 'The falling drop by two methods',
      x: { label: 'Time' },
      y: { label: 'Centre height' },
      series: [
        curve('Finite differences', differences, 'centroidY'),
        { ...curve('Spectral elements', spectral, 'centroidY'), style: 'points' as const },
      ],
    };
    return { checks: [check], plots: [plot] };
  },
};

const densityRatios: ValidationCase = {
  name: 'spectral-elements/density-ratios',
  async run() {
    const checks: Check[] = [];
    for (const { ratio, early, late, published } of [
      { ratio: 0.01, early: 9.39, late: 9.06, published: 9.0 },
      { ratio: 0.001, early: 9.72, late: 9.63, published: 9.6 },
    ]) {
      const samples = await samplesOf(PRESET, {
        'params.densityRatio': ratio,
        stop: { time: 0.4 },
      });
      checks.push(
        ...inCase(`Falling drop, 12×24, density ratio ${ratio}`, [
          acceleration(samples, 0.1, early, 0.02),
          { ...acceleration(samples, 0.4, late, 0.02), published },
        ]),
      );
    }
    return { checks };
  },
};

function peakCase(
  name: string,
  title: string,
  overrides: Record<string, unknown>,
  ...expected: [speed: number, published: { speed?: number; time?: number }]
): ValidationCase {
  return {
    name: `spectral-elements/${name}`,
    async run() {
      const samples = await samplesOf(PRESET, { ...overrides, stop: { time: 0.41 } });
      return { checks: inCase(`Falling drop, ${title}`, peak(samples, ...expected)) };
    },
  };
}

export default [
  fallingDrop,
  againstTwoPhase,
  densityRatios,
  peakCase('viscosity-ratio', '12×24, viscosity ratio 1', { 'params.viscosityRatio': 1 }, 2.03, {
    time: 0.42,
  }),
  peakCase('peak-16x32', '16×32', { 'grid.cells': [16, 32] }, 2.1, { speed: 2.6 }),
  peakCase('peak-24x48', '24×48', { 'grid.cells': [24, 48] }, 2.09, { speed: 2.6 }),
];
