import { runPreset } from '../../../gpu-workers/run/run-spec.ts';
import type { ValidationCase } from '../../check.ts';
import { areaChange, inCase, near } from './rows.ts';
import { curveOf } from './series.ts';

/** The published values are those of small-deformation theory for a 3D drop. */
const MILD = { Ca: 0.1, theory: [0.109, 38.8], tolerance: 0.003, areaTolerance: 0.5 };
const STRONG = { Ca: 0.3, theory: [0.328, 28.4], tolerance: 0.006, areaTolerance: 0.8 };

const SET_UPS = {
  128: [
    { ...MILD, dt: 0.01, time: 4, deformation: 0.1058, angle: 39.6 },
    { ...STRONG, dt: 0.01, time: 8, deformation: 0.3071, angle: 28 },
  ],
  256: [
    { ...MILD, dt: 0.005, time: 4, deformation: 0.1055, angle: 39.5 },
    { ...STRONG, dt: 0.01, time: 6, deformation: 0.3063, angle: 28.1 },
  ],
};

async function sheared(cells: keyof typeof SET_UPS) {
  const checks = [];
  for (const { Ca, dt, time, deformation, angle, theory, ...limits } of SET_UPS[cells]) {
    const overrides = {
      'grid.cells': [cells, cells],
      'params.Ca': Ca,
      'params.dt': dt,
      stop: { time },
    };
    const run = await runPreset('sheared-drop', overrides);
    const rows = [
      near('deformation', run.last.deformation, deformation, limits.tolerance, theory[0]),
      near('angle, degrees', run.last.angle, angle, 0.7, theory[1]),
      near('area change, %', areaChange(run), 0, limits.areaTolerance),
    ];
    checks.push(...inCase(`Sheared drop, Ca = ${Ca}, ${cells}²`, rows));
  }
  return { checks };
}

/** Yang gives only a figure, so the two interface models are held against each other. */
async function allenCahn() {
  const yang = await runPreset('sheared-drop-allen-cahn');
  const advected = await runPreset('sheared-drop-allen-cahn', {
    'params.interface': 'advected',
    'params.diffusivity': '16*epsilon',
    'params.dt': '0.1*h',
  });
  const checks = inCase('Sheared drop, Allen–Cahn, Ca = 0.2', [
    near(
      'deformation, against the advected field',
      yang.last.deformation,
      advected.last.deformation,
      0.01,
    ),
    near('area change, %', areaChange(yang), 0, 0.5),
    near('drift of mean c', yang.last.mass - yang.samples[0].values.mass, 0, 1e-5),
  ]);
  const plot = {
    name: 'two-phase-allen-cahn',
    title: 'A sheared drop under two interface models',
    x: { label: 'time' },
    y: { label: 'deformation' },
    series: [
      { label: 'Allen–Cahn', ...curveOf(yang.samples, 'deformation') },
      { label: 'advected field', ...curveOf(advected.samples, 'deformation') },
    ],
  };
  return { checks, plots: [plot] };
}

export default [
  { name: 'two-phase/shear-128', run: () => sheared(128) },
  { name: 'two-phase/shear-256', run: () => sheared(256) },
  { name: 'two-phase/shear-allen-cahn', run: allenCahn },
] satisfies ValidationCase[];
