import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import { compileFormula, type Constants, type FieldFunction } from '../../formula/compile.ts';
import { LENGTH_UNITS } from '../../length-units.ts';
import { resolveGrid, vec3, type Vec3 } from '../../spec/grid.ts';
import { atPath } from '../../spec/params.ts';
import type { Notice } from '../definition.ts';
import { evenAngles } from './lattice.ts';
import { checkPrimitive, primitiveDistance } from './primitives.ts';
import {
  regionName,
  scaffoldConstants,
  scaffoldParams,
  type Region,
  type ScaffoldSpec,
} from './schema.ts';

/** Float32 rounding alone changes a step by about a tenth of this. */
const LEAST_TOLERANCE = 1e-6;
const LEAST_VOXELS_PER_CELL = { network: 16, sheet: 32 };

const PROBE_ANGLES = evenAngles(256);
const PROBES = Array.from(PROBE_ANGLES[0], (_, point) => vec3((axis) => PROBE_ANGLES[axis][point]));
const valueAt = (formula: FieldFunction, point: Vec3) => formula(...point, 0);
const shown = (point: Vec3) => `(${point.map((it) => formatNumber(it)).join(', ')})`;

export function checkScaffold(spec: ScaffoldSpec): Problem[] {
  const constants = scaffoldConstants(spec);
  const problems = [
    ...spec.regions.flatMap((region, index) =>
      checkRegion(`regions.${index}`, region, spec, constants),
    ),
    ...spec.booleans.flatMap(({ solid }, index) =>
      solid.shape === 'mesh' ? [] : checkPrimitive(`booleans.${index}.solid`, solid, constants),
    ),
  ];
  if ((spec.stop.tolerance ?? 1) < LEAST_TOLERANCE) {
    const message = `must be at least ${formatNumber(LEAST_TOLERANCE)}, since float32 resolves no smaller change`;
    problems.push({ path: 'stop.tolerance', message, suggestion: LEAST_TOLERANCE });
  }
  return problems;
}

function checkRegion(
  path: string,
  region: Region,
  { grid }: ScaffoldSpec,
  constants: Constants,
): Problem[] {
  const at = (key: string, message: string) => [{ path: `${path}.${key}`, message }];
  const { extent } = region;
  let points = PROBES.map((angles) =>
    vec3(
      (axis) => grid.min[axis] + (angles[axis] / (2 * Math.PI)) * (grid.max[axis] - grid.min[axis]),
    ),
  );
  if (extent.shape === 'band') {
    if (extent.from >= (extent.to ?? Infinity)) return at('extent.to', 'must be above from');
  } else if (extent.shape !== 'everywhere') {
    const problems = checkPrimitive(`${path}.extent`, extent, constants);
    if (problems.length > 0) return problems;
    const distance = primitiveDistance(extent, constants);
    points = points.filter((point) => valueAt(distance, point) >= 0);
  }

  const porosity = atPath(`${path}.porosity`, () => compileFormula(region.porosity, constants));
  const isConstant = typeof region.porosity === 'number';
  const misfit = (isConstant ? PROBES : points).find((point) => {
    const value = valueAt(porosity, point);
    return !(value > 0 && value < 1);
  });
  if (misfit) {
    const value = `${formatNumber(valueAt(porosity, misfit))}${isConstant ? '' : ` at ${shown(misfit)}`}`;
    return at('porosity', `must be a fraction above 0 and below 1, but is ${value}`);
  }

  const surface = atPath(`${path}.formula`, () => compileFormula(region.formula, constants));
  if (region.surface !== 'formula') return [];
  const broken = PROBES.find((point) => !Number.isFinite(valueAt(surface, point)));
  if (broken) return at('formula', `is not a finite number at ${shown(broken)}`);
  const isFlat = PROBES.every((point) => valueAt(surface, point) === valueAt(surface, PROBES[0]));
  return isFlat ? at('formula', 'must vary with x, y or z') : [];
}

/** What can be told from the spec alone. The solver's report tells the rest. */
export function scaffoldNotices(spec: ScaffoldSpec): Notice[] {
  const { spacing, h } = resolveGrid(spec.grid);
  const coarsest = Math.max(...spacing);
  const notices: Notice[] = [];
  if (coarsest > 1.01 * h) {
    const sizes = spacing.map((it) => formatNumber(it)).join(' × ');
    const message = `The voxels measure ${sizes}, but the relaxation takes them for cubes, so it smooths unevenly.`;
    notices.push({ level: 'warning', path: 'grid.cells', message });
  }
  if (scaffoldParams(spec).dt > 1) {
    const message = 'Above a time step of 1 the energy may rise.';
    notices.push({ level: 'warning', path: 'params.dt', message, suggestion: 0.5 });
  }
  if (spec.unit !== 'mm') {
    const message = `Lengths are in ${LENGTH_UNITS[spec.unit].symbol}, but slicers read an STL as millimetres. Export 3MF, which states its unit, or name the unit when you load a mesh, which converts it.`;
    notices.push({ level: 'info', path: 'unit', message });
  }
  if (spec.initialFields?.psi) {
    const message = 'A file gives the target ψ, so the regions only divide the report.';
    return [...notices, { level: 'info', path: 'regions', message }];
  }
  spec.regions.forEach((region, index) => {
    const [voxels, least] = [region.cellSize / coarsest, LEAST_VOXELS_PER_CELL[region.form]];
    if (voxels >= least * (1 - 1e-6)) return;
    notices.push({
      level: 'warning',
      path: `regions.${index}.cellSize`,
      message: `${regionName(region, index)} is under-resolved: a cell spans ${formatNumber(voxels, 3)} voxels, and a ${region.form} needs ${least}. Enlarge the cell or refine the grid.`,
      suggestion: least * coarsest,
    });
  });
  return notices;
}
