import { resolveGrid } from '../../../domain/spec/grid.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import type { Check, Plot, ValidationCase } from '../../check.ts';
import { descentCheck, forSteps, runFromDesign, square, volumeCheck, within } from './runs.ts';

const PAPER_DESIGNS = [
  { preset: 'diffuser', power: 22.398, share: 0.005, volume: 50.085 },
  { preset: 'pipe', power: 3.0435, share: 0.01, volume: 50.003 },
  { preset: 'bypass', power: 4.332, share: 0.01, volume: 20.017 },
  { preset: 'four-port', power: 5.313, share: 0.01, volume: 50.005 },
];

const BENCHMARKS = [
  {
    preset: 'bp-bend',
    published: 9.76,
    share: 0.01,
    power: { 64: 9.88, 128: 9.69, 256: 9.66 },
    fineSteps: 200,
    thresholded: 10.875,
    linear: 11.05,
  },
  {
    preset: 'bp-diffuser',
    published: 30.46,
    share: 0.005,
    power: { 64: 30.33, 128: 30.385, 256: 30.41 },
    fineSteps: 100,
    thresholded: 32.58,
    linear: 32.34,
  },
];

function settlingCheck(label: string, { samples, last }: RunResult): Check {
  const unsettled = samples.findLast(
    ({ values }) => Math.abs(values.power / last.power - 1) > 0.01,
  );
  const ours = (unsettled?.step ?? -1) + 1;
  return {
    case: label,
    quantity: 'steps until the power is within 1%',
    ours,
    expected: { max: 250 },
  };
}

async function paperDesigns() {
  const checks: Check[] = [];
  for (const { preset, power, share, volume } of PAPER_DESIGNS) {
    const run = await runPreset(preset);
    const label = `${preset}, 128², converged`;
    checks.push(
      within(label, 'power', run.last.power, power, share),
      volumeCheck(label, run, volume, 0.02),
      descentCheck(label, run),
      settlingCheck(label, run),
    );
  }
  const wide = await runPreset('bypass', { 'params.volumeFraction': 0.5, ...forSteps(400) });
  checks.push(within('bypass, half fluid, 400 steps', 'power', wide.last.power, 2.873, 0.02));
  return { checks };
}

async function rugby() {
  const run = await runPreset('rugby');
  const { cells, h } = resolveGrid(run.spec.grid);
  const solid = [...run.fields.phi.keys()].filter((cell) => run.fields.phi[cell] < 0.5);
  const extent = (index: (cell: number) => number) => h * new Set(solid.map(index)).size;
  const label = 'rugby, 192 × 128, converged';
  const size = (quantity: string, ours: number, expected: number) => ({
    case: label,
    quantity,
    ours,
    expected,
    tolerance: 0.3,
  });
  const first = run.samples[0].values;
  const plot: Plot = {
    name: 'topology-rugby-energy',
    title: 'Rugby ball: both energies fall',
    x: { label: 'time' },
    y: { label: 'energy over its initial value' },
    series: Object.entries({ energy: 'original', modifiedEnergy: 'modified' }).map(
      ([name, title]) => ({
        label: title,
        x: run.samples.map(({ time }) => time),
        y: run.samples.map(({ values }) => values[name] / first.energy),
      }),
    ),
  };
  const checks = [
    within(label, 'initial energy', first.designEnergy, 547.2, 0.01),
    within(label, 'final energy', run.last.designEnergy, 325.5, 0.01),
    within(label, 'power', run.last.power, 308.6, 0.01),
    volumeCheck(label, run, 135.83, 0.1),
    size(
      'length of the body',
      extent((cell) => cell % cells[0]),
      8.36,
    ),
    size(
      'width of the body',
      extent((cell) => Math.floor(cell / cells[0])),
      2.19,
    ),
    descentCheck(label, run),
  ];
  return { checks, plots: [plot] };
}

async function benchmark(reference: (typeof BENCHMARKS)[number]) {
  const { preset, published, share, power } = reference;
  const run = await runPreset(preset);
  const label = `${preset}, 128², converged`;
  const coarse = await runPreset(preset, square(64));
  const fine = await runPreset(preset, { ...square(256), ...forSteps(reference.fineSteps) });
  const sharp = await runFromDesign(
    preset,
    forSteps(0),
    run.fields.phi.map((it) => Number(it > 0.5)),
  );
  const linear = await runPreset(preset, { 'params.interpolation': 'linear', ...forSteps(300) });
  const checks = [
    { ...within(label, 'power', run.last.power, power[128], share), published },
    descentCheck(label, run),
    settlingCheck(label, run),
    within(label, 'power after thresholding φ at ½', sharp.last.power, reference.thresholded, 0.03),
    within(`${preset}, 64², converged`, 'power', coarse.last.power, power[64], share),
    within(
      `${preset}, 256², ${reference.fineSteps} steps`,
      'power',
      fine.last.power,
      power[256],
      share,
    ),
    within(`${preset}, 128², linear drag`, 'power', linear.last.power, reference.linear, 0.05),
  ];
  return { checks };
}

export default [
  { name: 'topology/paper-designs', run: paperDesigns },
  { name: 'topology/rugby', run: rugby },
  ...BENCHMARKS.map((it) => ({ name: `topology/${it.preset}`, run: () => benchmark(it) })),
] satisfies ValidationCase[];
