import { resolveGrid } from '../../../domain/spec/grid.ts';
import { dropAreas } from '../../../gpu-workers/models/two-phase/observe/drops.ts';
import { presetSpec, runPreset } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import type { ValidationCase } from '../../check.ts';
import { percentChange } from '../../compare.ts';
import { areaChange, below, inCase, near, STANDARD_MODEL } from './rows.ts';
import { curveOf } from './series.ts';

/** The static drop's units of pressure and speed. */
const PASCALS = 50;
const MICRONS_PER_SECOND = 1e5;

async function radial() {
  const { last: standard } = await runPreset('radial-drop', STANDARD_MODEL);
  const { last: advected } = await runPreset('radial-drop');
  const checks = [
    ...inCase('Radial drop, standard', [
      near('bulk shift inside, %', 100 * (standard.max - 1), 0.47, 0.01, 0.47),
      near('bulk shift outside, %', 100 * (standard.min + 1), 0.473, 0.01, 0.47),
      near('radius, mm', standard.radius, 0.4977, 1e-4),
    ]),
    ...inCase('Radial drop, advected', [
      below('size of bulk shift inside', Math.abs(advected.max - 1), 5e-5, 1.8e-6),
      below('size of bulk shift outside', Math.abs(advected.min + 1), 5e-5, 1e-5),
      near('radius, mm', advected.radius, 0.500003, 5e-5, 0.5),
    ]),
  ];
  return { checks };
}

async function staticDropWith(overrides: Record<string, unknown>) {
  const run = await runPreset('static-drop', overrides);
  const { pressureJump, maxSpeed, mass, min, max } = run.last;
  return {
    jump: PASCALS * pressureJump,
    speed: MICRONS_PER_SECOND * maxSpeed,
    area: areaChange(run),
    drift: Math.abs(mass - run.samples[0].values.mass),
    min,
    max,
  };
}

async function staticDrop() {
  const standard = await staticDropWith(STANDARD_MODEL);
  const advected = await staticDropWith({});
  const paper = await staticDropWith({ 'params.force': 'paper' });
  const coarse = await staticDropWith({ 'grid.cells': [100, 100] });
  const [jump, speed] = ['pressure jump, Pa', 'parasitic speed, µm/s'];
  const checks = [
    ...inCase('Static drop, standard', [
      near('greatest c − 1', standard.max - 1, 8.12e-3, 4.06e-4),
      near('least c + 1', standard.min + 1, 1.4e-4, 5e-5),
      near(jump, standard.jump, 100.29, 0.5, 100),
      near('area change, %', standard.area, -0.92, 0.05),
      below(speed, standard.speed, 3),
    ]),
    ...inCase('Static drop, advected', [
      below(
        'size of bulk shift',
        Math.max(Math.abs(advected.max - 1), Math.abs(advected.min + 1)),
        2e-4,
      ),
      near(jump, advected.jump, 100, 0.3, 100),
      near('area change, %', advected.area, 0, 0.02),
      below(speed, advected.speed, 5, 17.4),
      below('drift of mean c', advected.drift, 1e-5),
    ]),
    ...inCase('Static drop, Eq. 26', [
      near(jump, paper.jump, 98.85, 0.7, 99.754),
      below(speed, paper.speed, 25, 17.4),
    ]),
    ...inCase('Static drop, 100²', [
      near(jump, coarse.jump, 100.45, 0.5, 100),
      below(speed, coarse.speed, 80),
    ]),
  ];
  return { checks };
}

async function staticSphere() {
  const { last } = await runPreset('static-drop', {
    grid: { cells: [64, 64, 64], min: [0, 0, 0], max: [2, 2, 2] },
    'drops.0.centre': [1, 1, 1],
    stop: { steps: 40 },
  });
  return {
    checks: inCase('Static sphere, 64³', [near('jump over 2σ/R', last.pressureJump / 4, 1, 0.02)]),
  };
}

/** The large and the small drop's change in area, in percent, at t = 5 and at t = 12.1. */
async function areaChanges(overrides: Record<string, unknown>) {
  const spec = presetSpec('two-drops', overrides);
  const simulation = await Simulation.create(spec);
  const areasAt = async (untilTime: number) => {
    await simulation.advance(Infinity, { untilTime });
    return dropAreas(await simulation.readField('c'), resolveGrid(spec.grid));
  };
  try {
    const [initial, ...later] = [await areasAt(0), await areasAt(5), await areasAt(12.1)];
    const [large, small] = initial.map((area, drop) =>
      later.map((it) => percentChange(area, it[drop])),
    );
    return { large, small };
  } finally {
    simulation.dispose();
  }
}

async function twoDrops() {
  const { large, small } = await areaChanges(STANDARD_MODEL);
  const advected = await areaChanges({});
  const checks = [
    ...inCase('Two drops, standard', [
      near('small drop’s area at t = 5, %', small[0], -8.41, 0.5, -9.37),
      near('small drop’s area at t = 12.1, %', small[1], -14.53, 0.5, -15.36),
      near('large drop’s area at t = 5, %', large[0], -0.55, 0.05, -0.4),
      near('large drop’s area at t = 12.1, %', large[1], -0.76, 0.05, -0.8),
    ]),
    ...inCase('Two drops, advected', [
      near('small drop’s area at t = 5, %', advected.small[0], 0, 0.2, 0),
      near('small drop’s area at t = 12.1, %', advected.small[1], 0, 0.2, 0),
    ]),
  ];
  return { checks };
}

async function waterDrop() {
  const { last, samples } = await runPreset('water-drop');
  const checks = inCase('Water drop in air, R = 16h', [
    near('pressure jump, Pa', last.pressureJump, 72, 0.72, 72),
    {
      ...near('parasitic speed, mm/s', 1000 * last.maxSpeed, 0, 0.1),
      knownGap:
        'The drop should be at rest. Curvature errors drive a current that air barely damps.',
    },
  ]);
  const plot = {
    name: 'two-phase-water-drop',
    title: 'Parasitic current around a 2 mm water drop',
    x: { label: 'time, s' },
    y: { label: 'greatest speed, m/s' },
    series: [{ label: 'Phasedeck', ...curveOf(samples, 'maxSpeed') }],
  };
  return { checks, plots: [plot] };
}

export default [
  { name: 'two-phase/radial-drop', run: radial },
  { name: 'two-phase/static-drop', run: staticDrop },
  { name: 'two-phase/static-sphere', run: staticSphere },
  { name: 'two-phase/two-drops', run: twoDrops },
  { name: 'two-phase/water-drop', run: waterDrop },
] satisfies ValidationCase[];
