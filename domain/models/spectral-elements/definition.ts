import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { formulaConstants } from '../../spec/params.ts';
import { checkShapes } from '../../spec/shapes.ts';
import type { ModelDefinition } from '../definition.ts';
import { describe } from './describe.ts';
import { presets } from './presets.ts';
import { paramsOf, schema, type Params, type SpectralSpec } from './schema.ts';
import { dofsAlong, sizesOf } from './sizes.ts';

/** Each axis has dense eigenproblems of this size to solve before the first strip. */
const MAX_DOFS_PER_AXIS = 600;
const MAX_HOST_BYTES = 3 * 2 ** 30;
/** Under-resolved filaments overshoot [0, 1] by a few tenths; a blow-up goes far beyond. */
const MAX_OVERSHOOT = 1;

export const spectralElements: ModelDefinition<SpectralSpec> = {
  id: 'spectral-elements',
  title: 'Spectral elements',
  summary: 'Two-phase flow by space-time least squares on high-order C¹ elements.',
  citation:
    'K. Park, M. Fernandino and C. A. Dorao (2016), Numerical solution of incompressible Cahn-Hilliard and Navier-Stokes system with large density and viscosity ratio using the least-squares spectral element method',
  dimensions: [2],
  schema,
  presets,
  describe,

  check(spec) {
    const params = paramsOf(spec);
    return [
      ...checkSolver(params),
      ...checkSize(spec, params),
      ...checkShapes('drops', spec.drops, 2, formulaConstants(spec, params)),
      ...(params.manufactured ? checkManufactured(spec) : []),
    ];
  },

  divergence(_spec, { min, max, residual }) {
    if (min >= -MAX_OVERSHOOT && max <= 1 + MAX_OVERSHOOT) return undefined;
    const range = `[${formatNumber(min)}, ${formatNumber(max)}]`;
    return `C spans ${range}, far outside [0, 1], with a residual of ${formatNumber(residual)}; lower params.dt or refine the mesh`;
  },
};

function checkSolver({ timeOrder, passes, maxPasses }: Params): Problem[] {
  if (!Number.isInteger(timeOrder)) {
    const message = `must be a whole number, but is ${formatNumber(timeOrder)}`;
    return [{ path: 'params.timeOrder', message, suggestion: Math.round(timeOrder) }];
  }
  if (maxPasses >= passes) return [];
  const message = `must be at least params.passes, which is ${passes}`;
  return [{ path: 'params.maxPasses', message, suggestion: passes }];
}

function checkSize({ grid }: SpectralSpec, params: Params): Problem[] {
  const { order } = params;
  const refuse = (cause: string) => [
    { path: 'grid.cells', message: `the grid is too large: ${cause}` },
  ];
  if (dofsAlong(Math.max(...grid.cells), order) > MAX_DOFS_PER_AXIS) {
    const most = Math.floor((MAX_DOFS_PER_AXIS - 2) / (order - 1));
    return refuse(`cells are elements here, and order ${order} allows ${most} along an axis`);
  }
  const { hostBytes } = sizesOf(grid, params);
  if (hostBytes <= MAX_HOST_BYTES) return [];
  const gibibytes = (bytes: number) => `${formatNumber(bytes / 2 ** 30, 2)} GiB`;
  return refuse(
    `at these orders a strip needs ${gibibytes(hostBytes)}, and at most ${gibibytes(MAX_HOST_BYTES)} is allowed`,
  );
}

function checkManufactured({ grid, drops }: SpectralSpec): Problem[] {
  const walls = (['min', 'max'] as const)
    .filter((side) => !grid[side].every((position) => Number.isInteger(2 * position)))
    .map((side) => ({
      path: `grid.${side}`,
      message: 'must be multiples of 0.5, where the manufactured C has no slope across the wall',
    }));
  const message = 'must be empty, since the manufactured solution sets the start';
  return drops.length > 0 ? [...walls, { path: 'drops', message, suggestion: [] }] : walls;
}
