import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { requireFastSizes } from '../../spec/fast-sizes.ts';
import { requireSquareCells } from '../../spec/grid.ts';
import { formulaConstants } from '../../spec/params.ts';
import { checkShapes } from '../../spec/shapes.ts';
import { initialPhase, initialPhasePath, initialVelocity } from './initial-state.ts';
import { densityContrast, dropsInUse, ratioOf, resolvePhysics, type Physics } from './physics.ts';
import type { TwoPhaseSpec } from './schema.ts';
import { allenCahnSubsteps, probe } from './time-step.ts';
import { checkWalls } from './walls.ts';

/** The least ε, in cells. Below it an interface sticks to the mesh. */
const THINNEST_INTERFACE = 0.5;
const FEWEST_CELLS = 4;
/** Beyond it, float32 loses the smaller value of a mixed property. */
const LARGEST_RATIO = 1e6;
const MOST_SUBSTEPS = 1000;

export function checkTwoPhase(spec: TwoPhaseSpec): Problem[] {
  const gridProblems = checkGrid(spec);
  if (gridProblems.length > 0) return gridProblems;
  const physics = resolvePhysics(spec);
  return [...checkPhysics(physics), ...checkWalls(spec), ...checkInitialState(spec, physics)];
}

function checkGrid({ grid, params, walls }: TwoPhaseSpec): Problem[] {
  if (grid.cells.some((count) => count < FEWEST_CELLS)) {
    return [
      { path: 'grid.cells', message: `needs at least ${FEWEST_CELLS} cells along each axis` },
    ];
  }
  if (grid.cells.length > 1) return [...requireFastSizes(grid), ...requireSquareCells(grid)];
  const radial = 'on a one-axis grid, whose axis is the radius';
  return [
    grid.min[0] < 0 && { path: 'grid.min', message: `must be at least 0 ${radial}` },
    walls.left.type === 'periodic' && {
      path: 'walls.left.type',
      message: `cannot be periodic ${radial}`,
    },
    params.interface === 'allen-cahn' && {
      path: 'params.interface',
      message: `must be advected or standard ${radial}`,
    },
  ].filter((problem) => problem !== false);
}

function checkPhysics(physics: Physics): Problem[] {
  const problems: Problem[] = [];
  const thinnest = THINNEST_INTERFACE * physics.grid.h;
  if (physics.epsilon < thinnest * (1 - 1e-9)) {
    const message =
      `the mesh cannot carry so thin an interface: it must be at least ${THINNEST_INTERFACE}*h = ` +
      `${formatNumber(thinnest)}, but is ${formatNumber(physics.epsilon)}`;
    problems.push({ path: 'params.epsilon', message, suggestion: 'h' });
  }
  for (const name of ['density', 'viscosity'] as const) {
    if (ratioOf(physics[name]) <= LARGEST_RATIO) continue;
    const message = `the larger value may be at most ${LARGEST_RATIO} times the smaller`;
    problems.push({ path: `params.${name}`, message });
  }
  if (physics.Bo && densityContrast(physics) * physics.sigma === 0) {
    problems.push({ path: 'params.Bo', message: 'needs unequal densities and a surface tension' });
  }
  const substeps = allenCahnSubsteps(physics);
  if (physics.interface === 'allen-cahn' && substeps > MOST_SUBSTEPS) {
    const suggestion = Number(((0.9 * physics.dt * MOST_SUBSTEPS) / substeps).toPrecision(2));
    const message = `must be at most ${formatNumber(suggestion)} for Allen–Cahn at this diffusivity`;
    problems.push({ path: 'params.dt', message, suggestion });
  }
  return problems;
}

function checkInitialState(spec: TwoPhaseSpec, physics: Physics): Problem[] {
  const { dimensions } = physics.grid;
  const constants = formulaConstants(spec, physics);
  const problems = checkShapes('drops', dropsInUse(spec), dimensions, constants);
  if (spec.initialVelocity.length > dimensions) {
    const message = `may have at most ${dimensions} components, as the grid has ${dimensions} axes`;
    problems.push({ path: 'initialVelocity', message });
  }
  if (problems.length > 0) return problems;
  const formulas = [
    { path: initialPhasePath(spec), formula: initialPhase(spec, physics) },
    ...initialVelocity(spec, physics).map((formula, axis) => ({
      path: `initialVelocity.${axis}`,
      formula,
    })),
  ];
  return formulas
    .filter(({ formula }) => !probe(spec, formula).every(Number.isFinite))
    .map(({ path }) => ({ path, message: 'must give a finite value everywhere in the domain' }));
}
