import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { requireSquareCells } from '../../spec/grid.ts';
import { checkShapes } from '../../spec/shapes.ts';
import type { ModelDefinition } from '../definition.ts';
import { describe } from './describe.ts';
import { presets } from './presets.ts';
import { allenCahnSchema, type AllenCahnSpec } from './schema.ts';
import { initialProfile, largestSpeed, resolveSetup, stabilityLimit } from './setup.ts';

const MIN_CELLS = 4;
/** An unstable run can overshoot for long before it reaches NaN. */
const MAX_PHI = 1.5;

export const allenCahn: ModelDefinition<AllenCahnSpec> = {
  id: 'allen-cahn',
  title: 'Conservative Allen–Cahn',
  summary: 'Droplets carried by a given flow, keeping their volume and the width of their edge.',
  citation:
    'Yang, Li, Lee and Kim, Conservative Allen–Cahn equation with a nonstandard variable mobility (2020)',
  dimensions: [2, 3],
  schema: allenCahnSchema,
  presets,
  describe,

  check(spec) {
    if (spec.grid.cells.some((count) => count < MIN_CELLS)) {
      return [{ path: 'grid.cells', message: `needs at least ${MIN_CELLS} cells along each axis` }];
    }
    const setup = resolveSetup(spec);
    const { dimensions } = setup.grid;
    const problems = [
      ...requireSquareCells(spec.grid),
      ...checkShapes('initial.shapes', spec.initial.shapes, dimensions, setup.constants),
    ];
    if (dimensions === 2 && Number(spec.velocity.w) !== 0) {
      problems.push({ path: 'velocity.w', message: 'must be 0 on a 2D grid', suggestion: 0 });
    }
    if (problems.length > 0) return problems;
    initialProfile(spec, setup);
    const speed = largestSpeed(setup, spec.stop.time);
    if (!Number.isFinite(speed)) {
      return [{ path: 'velocity', message: 'must be finite everywhere in the domain' }];
    }
    return checkTimeStep(setup.params.dt, stabilityLimit(setup, speed));
  },

  divergence(_spec, { min, max }) {
    const largest = Math.max(-min, max);
    if (!(largest > MAX_PHI)) return undefined;
    return `|φ| reached ${formatNumber(largest)}, where it should stay near 1`;
  },
};

function checkTimeStep(dt: number, limit: number): Problem[] {
  if (dt <= limit) return [];
  const suggestion = Number((0.9 * limit).toPrecision(3));
  const message = `${formatNumber(dt)} is past the stability limit ${formatNumber(limit)} for this grid, width, mobility and velocity; try ${formatNumber(suggestion)}`;
  return [{ path: 'params.dt', message, suggestion }];
}
