import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import type { ValidationCase } from '../../check.ts';
import { areaChange, below, inCase, near } from './rows.ts';
import { curveOf, largestGap, NO_DATA, readColumns } from './series.ts';

const FINE = { 'grid.cells': [128, 256], 'params.dt': 0.002 };

const rise = (preset: string, overrides: Record<string, unknown> = {}) =>
  runPreset(preset, { sampleEvery: 4, ...overrides });

export function extremesOf({ samples, last }: RunResult) {
  return {
    circularity: Math.min(...curveOf(samples, 'circularity').y),
    velocity: Math.max(...curveOf(samples, 'riseVelocity').y),
    centre: last.centroidY,
  };
}

function caseOneRows(run: RunResult, expected: number[], tolerances: number[]) {
  const { circularity, velocity, centre } = extremesOf(run);
  const size = Math.max(...run.samples.map(({ values }) => Math.max(values.max, -values.min)));
  return [
    near('least circularity', circularity, expected[0], tolerances[0], 0.9013),
    near('greatest rise velocity', velocity, expected[1], tolerances[1], 0.2417),
    near('final centre', centre, expected[2], tolerances[2], 1.0818),
    near('area change, %', areaChange(run), 0, tolerances[3], 0),
    below('greatest size of c', size, 1.01),
  ];
}

async function caseOne() {
  const loose = [0.003, 0.002, 0.004, 1];
  const live = await rise('rising-bubble');
  const coarse = await rise('rising-bubble', { 'params.dt': 0.004 });
  const adaptive = await rise('rising-bubble', { 'params.adaptive': true, 'params.dt': 1 });
  const fine = await rise('rising-bubble', FINE);
  const checks = [
    ...inCase('Hysing 1, 64×128, Δt = 0.008', caseOneRows(live, [0.9036, 0.2428, 1.0799], loose)),
    ...inCase('Hysing 1, 64×128, Δt = 0.004', caseOneRows(coarse, [0.9024, 0.2429, 1.0801], loose)),
    ...inCase('Hysing 1, 64×128, adaptive', caseOneRows(adaptive, [0.9036, 0.2428, 1.0799], loose)),
    ...inCase(
      'Hysing 1, 128×256',
      caseOneRows(fine, [0.9013, 0.2421, 1.0814], [0.0015, 0.001, 0.002, 0.5]),
    ),
  ];
  return { checks };
}

async function caseOneCurves() {
  const columns = readColumns('hysing/c1g3l4.txt');
  if (!columns) return NO_DATA;
  const { samples } = await rise('rising-bubble');
  const curves = [
    { diagnostic: 'circularity', title: 'circularity', column: 2 },
    { diagnostic: 'centroidY', title: 'centre height', column: 3 },
    { diagnostic: 'riseVelocity', title: 'rise velocity', column: 4 },
  ].map(({ diagnostic, title, column }) => ({
    title,
    ours: curveOf(samples, diagnostic),
    reference: { x: columns[0], y: columns[column] },
  }));
  const rows = curves.map(({ title, ours, reference }) =>
    below(
      `largest gap in ${title}, % of its peak`,
      (100 * largestGap(ours, reference)) / Math.max(...reference.y),
      2,
    ),
  );
  const sparse = (values: number[]) => values.filter((_, index) => index % 70 === 0);
  const plots = curves.map(({ title, ours, reference }) => ({
    name: `two-phase-hysing-${title.replace(' ', '-')}`,
    title: `Hysing case 1 at 64×128: ${title}`,
    x: { label: 'time' },
    y: { label: title },
    series: [
      { label: 'Phasedeck', ...ours },
      {
        label: 'MooNMD (Hysing et al. 2009)',
        x: sparse(reference.x),
        y: sparse(reference.y),
        style: 'points' as const,
      },
    ],
  }));
  return { checks: inCase('Hysing 1 against MooNMD, 64×128', rows), plots };
}

async function caseTwo() {
  const coarse = extremesOf(await rise('rising-bubble-2'));
  const fine = extremesOf(await rise('rising-bubble-2', FINE));
  const checks = [
    ...inCase('Hysing 2, 64×128', [
      near('greatest rise velocity', coarse.velocity, 0.2481, 0.003, 0.2502),
      near('final centre', coarse.centre, 1.093, 0.01, 1.1377),
    ]),
    ...inCase('Hysing 2, 128×256', [
      near('greatest rise velocity', fine.velocity, 0.2494, 0.003, 0.2502),
      near('final centre', fine.centre, 1.105, 0.01, 1.1377),
      {
        ...near('final centre against the benchmark', fine.centre, 1.1377, 0.01),
        knownGap:
          'The bubble rises too little at these resolutions; the gap narrows on finer grids.',
      },
    ]),
  ];
  return { checks };
}

async function creeping() {
  const { last } = await runPreset('rising-bubble', {
    'grid.cells': [32, 64],
    'params.density': [1, 1000],
    'params.viscosity': [35, 3500],
    'params.diffusivity': 0.0015,
    'params.dt': 2,
    stop: { time: 120 },
  });
  const checks = inCase('Creeping bubble, Δt = 2', [
    near('final centre', last.centroidY, 0.7776, 0.004),
    near('rise velocity', last.riseVelocity, 0.00245, 4.9e-5),
  ]);
  return { checks };
}

export default [
  { name: 'two-phase/hysing-1-values', run: caseOne },
  { name: 'two-phase/hysing-1-curves', run: caseOneCurves },
  { name: 'two-phase/hysing-2', run: caseTwo },
  { name: 'two-phase/creeping-bubble', run: creeping },
] satisfies ValidationCase[];
