import type { Diagnostics } from '../../../../domain/models/definition.ts';
import { mixingEnergy, type Physics } from '../../../../domain/models/two-phase/physics.ts';
import { readTotals } from '../../../numerics/reduce.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import { pressureUnit, speedUnit, type Scales } from '../coefficients.ts';
import type { Fields } from '../fields.ts';

const SOURCE = wgsl(import.meta.url, 'measure.wgsl');

// prettier-ignore
const RECORD = {
  phase: 'sum', least: 'min', greatest: 'max', well: 'sum', gradient: 'sum', kinetic: 'sum',
  fastest: 'max', pressure: 'sum', dropPressure: 'sum', dropWeight: 'sum', ambientPressure: 'sum',
  ambientWeight: 'sum', size: 'sum', boundary: 'sum', rise: 'sum', x: 'sum', y: 'sum',
  xx: 'sum', yy: 'sum', xy: 'sum',
} as const;

/** Below this deformation a drop is round, and has no inclination. */
const ROUND = 1e-4;

/** Sums over the grid, in the device's units. `fastest` is a squared speed. */
type Totals = Record<keyof typeof RECORD, number>;

export function bindTotals(fields: Fields): () => Promise<Totals> {
  const { gpu, padded, coefficients, phase, velocity, pressure } = fields;
  const [nx, ny, nz] = padded.grid.cells;
  const invocations = padded.runs([nx + 1, ny + 1, nz]);
  const records = gpu.buffer(invocations * Object.keys(RECORD).length);
  const bindings = { coefficients, phase, velocity, pressure, records };
  const measure = padded
    .kernel({ source: [coefficients, SOURCE], textureReads: true })
    .bind(bindings, invocations);
  return () => {
    measure();
    return readTotals(gpu, records, RECORD);
  };
}

/** In the user's units. */
export function diagnosticsFrom(totals: Totals, physics: Physics, scales: Scales): Diagnostics {
  const { grid, epsilon } = physics;
  const { size } = totals;
  const energyDensity = totals.well / epsilon ** 2 + totals.gradient / grid.h ** 2;
  const jump =
    totals.dropPressure / totals.dropWeight - totals.ambientPressure / totals.ambientWeight;
  const roundBoundary =
    grid.dimensions === 2 ? Math.sqrt(4 * Math.PI * size) : Math.cbrt(36 * Math.PI * size ** 2);
  return {
    energy: mixingEnergy(physics) * energyDensity * grid.cellVolume,
    kineticEnergy: totals.kinetic * pressureUnit(scales) * grid.cellVolume,
    mass: totals.phase / grid.cellCount,
    area: size * grid.cellVolume,
    centroidY: (grid.min[1] + grid.max[1]) / 2 + (grid.h * totals.y) / size,
    riseVelocity: (speedUnit(scales) * totals.rise) / size,
    circularity: totals.boundary > 0 ? roundBoundary / totals.boundary : NaN,
    ...ellipseOf(totals),
    pressureJump: jump * pressureUnit(scales),
    maxSpeed: Math.sqrt(totals.fastest) * speedUnit(scales),
    min: totals.least,
    max: totals.greatest,
  };
}

/** The ellipse in the x–y plane with the drop's second moments: (L − B)/(L + B), and its tilt. */
function ellipseOf({ size, x, y, ...moments }: Totals) {
  const xx = moments.xx - (x * x) / size;
  const yy = moments.yy - (y * y) / size;
  const xy = moments.xy - (x * y) / size;
  const [breadth, length] = [-1, 1].map((sign) =>
    Math.sqrt((xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy)),
  );
  const deformation = (length - breadth) / (length + breadth);
  const angle = (Math.atan2(2 * xy, xx - yy) * 90) / Math.PI;
  return { deformation, angle: deformation > ROUND ? angle : NaN };
}
