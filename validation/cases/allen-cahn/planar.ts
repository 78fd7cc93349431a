import { resolveGrid } from '../../../domain/spec/grid.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { rowsOf, type Check, type Plot, type ValidationCase } from '../../check.ts';
import { percentChange } from '../../compare.ts';
import {
  areaOf,
  carried,
  circle,
  loopsAt,
  positionError,
  shapeError,
  widthRange,
  type Loop,
  type Point,
} from './contours.ts';
import { areaChange, EQUATIONS, FIRST_ORDER } from './rows.ts';

function positionRows(
  name: string,
  { spec, fields }: RunResult,
  exact: Loop[],
  expected: number[],
) {
  const { h } = resolveGrid(spec.grid);
  const { mean, hausdorff } = positionError(loopsAt(fields.phi, spec.grid), exact);
  const row = rowsOf(name);
  return [
    row('mean position error, cells', mean / h, expected[0], 0.01),
    row('Hausdorff distance, cells', hausdorff / h, expected[1], 0.03),
  ];
}

async function twoDroplets() {
  const areas = ({ spec, fields }: RunResult) => [
    ...loopsAt(fields.phi, spec.grid)
      .map(areaOf)
      .sort((a, b) => b - a),
    0,
  ];
  const initial = areas(await runPreset('two-droplets', { stop: { steps: 0 } }));
  const start = rowsOf('Two droplets');
  const checks = [
    start('initial area, large', initial[0], 0.502496, 1e-5),
    start('initial area, small', initial[1], 0.282587, 1e-5),
  ];
  const cases = [
    ['constant', false, 5000, 56.8, -100, 0.1],
    ['constant', true, 5000, 0.432, -0.766, 0.02],
    ['standard', false, 1000, 5.93, -13.14, 0.1],
    ['standard', true, 5000, 0.299, -0.555, 0.02],
    ['nonstandard', false, 5000, 0.775, -0.231, 0.01],
    ['nonstandard', true, 5000, 0.023, -0.015, 0.005],
  ] as const;
  for (const [mobility, antiCurvature, steps, large, small, tolerance] of cases) {
    const overrides = {
      'params.mobility': mobility,
      'params.antiCurvature': antiCurvature,
      stop: { steps },
    };
    const result = await runPreset('two-droplets', overrides);
    const name = `Two droplets, ${mobility} mobility${antiCurvature ? '' : ', no anti-curvature'}, ${steps} steps`;
    const row = rowsOf(name);
    const final = areas(result);
    checks.push(
      row('area change, large, %', percentChange(initial[0], final[0]), large, tolerance),
      row('area change, small, %', percentChange(initial[1], final[1]), small, tolerance),
    );
    if (mobility !== 'nonstandard' || !antiCurvature) continue;
    const drift = Math.abs(result.last.mass - result.samples[0].values.mass);
    const exact = [circle(0.4, [-0.4, 0]), circle(0.3, [0.6, 0])];
    checks.push(
      ...positionRows(name, result, exact, [0.029, 0.154]),
      row('drift of mean φ', drift, { max: 2e-7 }),
    );
  }
  return { checks };
}

async function shearConvergence() {
  const exact = 1 / Math.sqrt(5);
  const values = { upwind1: [0.4087, 0.4333, 0.4413, 0.4445], upwind5: [0.4393, 0.446, 0.4468] };
  const checks: Check[] = [];
  const series: Plot['series'] = [];
  for (const [advection, deformations] of Object.entries(values)) {
    const sizes = deformations.map((_, level) => 32 << level);
    const errors: number[] = [];
    for (const [level, size] of sizes.entries()) {
      const overrides = { 'grid.cells': [size, size], 'params.advection': advection };
      const { deformation } = (await runPreset('shear-convergence', overrides)).last;
      const row = rowsOf(`Shear, ${size}², ${advection}`);
      checks.push({
        ...row('deformation', deformation, deformations[level], 0.002),
        published: exact,
      });
      errors.push(exact - deformation);
    }
    series.push({ label: advection, x: sizes, y: errors });
  }
  const axes = { x: { label: 'cells per side', log: true }, y: { label: 'error in D', log: true } };
  const title = 'Deformation in shear against the exact 1/√5';
  return { checks, plots: [{ name: 'allen-cahn-shear', title, ...axes, series }] };
}

/** `expected` has a row per equation, then one for fifth order: area, position errors, widths. */
async function transport(title: string, preset: string, exact: Loop, expected: number[][]) {
  const variants = [
    ...Object.entries(EQUATIONS).map(
      ([name, changes]) => [name, { ...changes, ...FIRST_ORDER }] as const,
    ),
    ['M = φ², upwind5', {}] as const,
  ];
  const checks: Check[] = [];
  for (const [index, [variant, overrides]] of variants.entries()) {
    const [area, mean, hausdorff, thinnest, thickest] = expected[index];
    const result = await runPreset(preset, overrides);
    const { h } = resolveGrid(result.spec.grid);
    const widths = widthRange(result.fields.phi, result.spec.grid);
    const name = `${title}, ${variant}`;
    const row = rowsOf(name);
    checks.push(
      row('area change, %', areaChange(result), area, 0.02),
      ...positionRows(name, result, [exact], [mean, hausdorff]),
      row('least width, cells', widths[0] / h, thinnest, 0.2),
      row('greatest width, cells', widths[1] / h, thickest, 0.2),
    );
  }
  return { checks };
}

const shear = () =>
  transport(
    'Shear',
    'shear-droplet',
    carried(circle(0.5, [0, 0]), ([, y]) => [y, 0], 1, 1),
    [
      [-1.563, 0.147, 0.507, 4.3, 12.1],
      [0.005, 0.983, 2.022, 5.0, 5.2],
      [0.454, 1.267, 3.719, 5.0, 5.3],
      [-0.045, 0.707, 1.311, 4.9, 5.2],
      [0.002, 0.331, 0.7, 5.0, 5.2],
      [-0.005, 0.093, 0.274, 5.0, 5.2],
    ],
  );

function swirlVelocity([x, y]: Point): Point {
  const { sin, PI } = Math;
  return [-2.5 * sin(PI * x) ** 2 * sin(2 * PI * y), 2.5 * sin(PI * y) ** 2 * sin(2 * PI * x)];
}

const swirl = () =>
  transport(
    'Swirl',
    'swirl-droplet',
    carried(circle(0.2, [0.5, 0.7]), swirlVelocity, 2800 / 128 ** 2),
    [
      [-4.27, 0.48, 1.662, 9.3, 30.1],
      [0, 0.782, 2.885, 8.0, 8.1],
      [0.488, 1.43, 4.55, 8.0, 9.2],
      [-0.038, 0.518, 2.772, 8.0, 8.3],
      [-0.004, 0.683, 1.576, 8.0, 8.2],
      [0.004, 0.052, 0.18, 8.0, 8.5],
    ],
  );

async function reversedVortex() {
  const thick = {
    'params.epsilon': '10*h/(2*sqrt(2)*atanh(0.9))',
    'params.mobilityScale': '0.1*epsilon',
  };
  const printed = {
    ...thick,
    ...FIRST_ORDER,
    'params.integrator': 'euler',
    'params.dt': '0.2*h^2',
  };
  const cases = [
    ['as printed', { ...printed, sampleEvery: 4096 }, 106.4, -72.2, -6.4],
    ['as printed, Runge–Kutta', { ...thick, ...FIRST_ORDER }, 106.4, -72.1, -6.4],
    ['as printed, Runge–Kutta, upwind5', thick, 16.2, -29.3, 5.8],
    ['preset', {}, 7.5, -6.0, 0.3],
    ['preset, 256²', { 'grid.cells': [256, 256] }, 3.2, -0.9, -0.1],
  ] as const;
  const checks: Check[] = [];
  for (const [variant, overrides, shape, halfway, final] of cases) {
    const start = await runPreset('reversed-vortex', { ...overrides, stop: { steps: 0 } });
    const end = await runPreset('reversed-vortex', { sampleEvery: 64, ...overrides });
    const error = 100 * shapeError(start.fields.phi, end.fields.phi, end.spec.grid.cells);
    const row = rowsOf(`Reversed vortex, ${variant}`);
    checks.push(
      row('shape error, %', error, shape, 0.5),
      row('area change at t = 2, %', areaChange(end, 2), halfway, 0.5),
      row('area change at t = 4, %', areaChange(end), final, 0.5),
    );
    if (variant !== 'as printed') continue;
    const knownGap =
      'The paper shows the circle coming back. Its first-order upwinding smears the spiral away first.';
    checks.push({ ...row('shape error, %', error, 0), knownGap });
  }
  return { checks };
}

export default [
  { name: 'allen-cahn/two-droplets', run: twoDroplets },
  { name: 'allen-cahn/shear-convergence', run: shearConvergence },
  { name: 'allen-cahn/shear-droplet', run: shear },
  { name: 'allen-cahn/swirl', run: swirl },
  { name: 'allen-cahn/reversed-vortex', run: reversedVortex },
] satisfies ValidationCase[];
