import { cellCentre, resolveGrid } from '../../../domain/spec/grid.ts';
import { runPreset, type RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { rowsOf, type Check, type ValidationCase } from '../../check.ts';
import { percentChange } from '../../compare.ts';
import { carried, circle, loopsAt, positionError } from './contours.ts';
import { areaChange, EQUATIONS, FIRST_ORDER } from './rows.ts';

/** Both set-ups are symmetric about y = 1, so a wall there halves the work. */
const mirrorHalf = (cellsAlongX: number) => ({
  'grid.cells': [cellsAlongX, 32, 64],
  'grid.max.1': 1,
});

/** The x–z layer of cells beside the mirror plane. */
function middleLayer({ spec, fields }: RunResult) {
  const { cells, min, max } = spec.grid;
  const [nx, ny, nz] = cells;
  const at = (i: number, k: number) => fields.phi[(k * ny + ny - 1) * nx + i];
  const phi = Float32Array.from({ length: nx * nz }, (_, cell) =>
    at(cell % nx, Math.floor(cell / nx)),
  );
  return loopsAt(phi, { cells: [nx, nz], min: [min[0], min[2]], max: [max[0], max[2]] });
}

async function shearedSphere() {
  const checks: Check[] = [];
  const h = 1 / 32;
  const section = circle(Math.sqrt(0.25 - (h / 2) ** 2), [2, 1]);
  const exact = carried(section, ([, z]) => [z - 1, 0], 1, 1);
  const cases = [
    ['M = φ²', FIRST_ORDER, [-0.44, 0.265, 0.796, 0.4248]],
    ['M = φ², upwind5', {}, [-0.46, 0.081, 0.261, 0.4437]],
    ['advection only', { ...EQUATIONS['advection only'], ...FIRST_ORDER }, [-2.38]],
    ['M = φ², no anti-curvature', { 'params.antiCurvature': false, ...FIRST_ORDER }, [2.32]],
  ] as const;
  for (const [variant, overrides, [volume, mean, hausdorff, deformation]] of cases) {
    const result = await runPreset('shear-droplet-3d', { ...mirrorHalf(128), ...overrides });
    const row = rowsOf(`Shear in 3D, ${variant}`);
    checks.push(row('volume change, %', areaChange(result), volume, 0.05));
    if (!mean || !hausdorff || !deformation) continue;
    const loops = middleLayer(result);
    const error = positionError(loops, [exact]);
    const radii = loops.flat().map(([x, z]) => Math.hypot(x - 2, z - 1));
    const [longest, shortest] = [Math.max(...radii), Math.min(...radii)];
    checks.push(
      row('mean position error, cells', error.mean / h, mean, 0.02),
      row('Hausdorff distance, cells', error.hausdorff / h, hausdorff, 0.05),
      row(
        'deformation of the middle layer',
        (longest - shortest) / (longest + shortest),
        deformation,
        0.002,
      ),
    );
  }
  return { checks };
}

/** The volume and centroid of what lies in each slab between two cuts across x. */
function droplets({ spec, fields: { phi } }: RunResult, cuts: number[]) {
  const grid = resolveGrid(spec.grid);
  const [nx, ny, nz] = grid.cells;
  const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));
  const at = (i: number, j: number, k: number) =>
    phi[(clamp(k, 0, nz - 1) * ny + clamp(j, 0, ny - 1)) * nx + ((i + nx) % nx)];
  const sums = cuts.map(() => ({ volume: 0, moment: 0 }));
  for (let cell = 0; cell < phi.length; cell++) {
    const [i, j, k] = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const rise = [
      at(i + 1, j, k) - at(i - 1, j, k),
      at(i, j + 1, k) - at(i, j - 1, k),
      at(i, j, k + 1) - at(i, j, k - 1),
    ];
    const fraction = clamp(0.5 + (2 * phi[cell]) / Math.hypot(...rise), 0, 1);
    const x = cellCentre(grid, 0, i);
    const sum = sums[cuts.findIndex((cut) => x < cut)];
    sum.volume += fraction;
    sum.moment += fraction * x;
  }
  return sums.map(({ volume, moment }) => ({ volume, centre: moment / volume }));
}

async function fourDroplets() {
  const overrides = { ...mirrorHalf(256), ...FIRST_ORDER };
  const cuts = [2.4, 3.8, 5.8, 8];
  const before = droplets(
    await runPreset('four-droplets-3d', { ...overrides, stop: { steps: 0 } }),
    cuts,
  );
  const after = droplets(await runPreset('four-droplets-3d', overrides), cuts);
  const expected = [
    [0.34, 0, 0],
    [-4.71, 0.113, 0.12],
    [0.02, -0.076, -0.08],
    [-0.58, 0.075, 0.08],
  ];
  const checks = expected.flatMap(([volume, shift, exactShift], index) => {
    const row = rowsOf(`Four droplets in 3D, droplet ${'abcd'[index]}`);
    return [
      row(
        'volume change, %',
        percentChange(before[index].volume, after[index].volume),
        volume,
        0.1,
      ),
      {
        ...row('shift along x', after[index].centre - before[index].centre, shift, 0.002),
        published: exactShift,
      },
    ];
  });
  return { checks };
}

export default [
  { name: 'allen-cahn/sheared-sphere', run: shearedSphere },
  { name: 'allen-cahn/four-droplets', run: fourDroplets },
] satisfies ValidationCase[];
