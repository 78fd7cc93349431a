import { LENGTH_UNITS } from '../../length-units.ts';
import { resolveGrid } from '../../spec/grid.ts';
import type { Description, ModelDefinition } from '../definition.ts';
import { checkScaffold, scaffoldNotices } from './check.ts';
import { fitToShape } from './fit-shape.ts';
import { SCAFFOLD_PRESETS } from './presets.ts';
import { regionName, scaffoldParams, scaffoldSchema, type ScaffoldSpec } from './schema.ts';

/** The solver pads each row to a multiple of this many voxels. */
export const ROW_MULTIPLE = 8;
const DEVICE_ARRAYS = 20;

function describe(spec: ScaffoldSpec): Description {
  const { cells, h } = resolveGrid(spec.grid);
  const length = LENGTH_UNITS[spec.unit].symbol;
  const arrayBytes = 4 * Math.ceil(cells[0] / ROW_MULTIPLE) * ROW_MULTIPLE * cells[1] * cells[2];
  const smallestCell = Math.min(...spec.regions.map((region) => region.cellSize));
  return {
    equations: [
      "\\partial_t \\phi = \\Delta\\phi - \\frac{F'(\\phi)}{\\varepsilon^2} - \\lambda\\,\\frac{\\phi(1-\\phi)}{\\sqrt2\\,\\varepsilon} + \\beta\\,(\\psi - \\phi)",
      "F = \\tfrac14 \\phi^2 (1-\\phi)^2, \\quad \\lambda = -\\frac{\\sqrt2 \\int F'(\\phi)}{\\varepsilon \\int \\phi(1-\\phi)}",
    ],
    units: { length, time: '' },
    fields: [
      { name: 'phi', title: 'Scaffold φ', range: [0, 1], initial: true },
      { name: 'psi', title: 'Merged target ψ', range: [0, 1], initial: true },
      { name: 'region', title: 'Region', categories: spec.regions.map(regionName) },
      {
        name: 'curvature',
        title: 'Curvature',
        unit: '1/voxel',
        signed: true,
        range: [-0.25, 0.25],
      },
    ],
    diagnostics: [
      { name: 'energy', title: 'Energy' },
      { name: 'change', title: 'Relative change per step', log: true },
      { name: 'lambda', title: 'Multiplier λ', unit: '1/voxel' },
      { name: 'porosity', title: 'Porosity' },
      { name: 'meanCurvature', title: 'Mean curvature', unit: '1/voxel' },
      { name: 'curvatureSpread', title: 'Spread of curvature', unit: '1/voxel' },
    ],
    plots: [['energy'], ['change'], ['curvatureSpread'], ['porosity']],
    fieldGrid: spec.grid,
    surface: { field: 'phi', level: 0.5, inside: 'above' },
    brushes: [],
    timeStep: scaffoldParams(spec).dt,
    sampleInterval: spec.stop.tolerance === undefined ? 10 : 1,
    memory: { largestBuffer: arrayBytes, total: DEVICE_ARRAYS * arrayBytes },
    readouts: [
      { title: 'Voxel size', value: h, unit: length },
      { title: 'Voxels per cell', value: smallestCell / h, description: 'Of the finest lattice.' },
    ],
    notices: scaffoldNotices(spec),
  };
}

export const scaffold: ModelDefinition<ScaffoldSpec> = {
  id: 'scaffold',
  title: 'TPMS scaffold',
  summary: 'Merges triply periodic lattices into one printable scaffold, and relaxes the seams.',
  citation:
    'Li, Xia, Yoon, Lee, Lu and Kim (2021), Simple and efficient volume merging method for triply periodic minimal structures',
  dimensions: [3],
  schema: scaffoldSchema,
  presets: SCAFFOLD_PRESETS,
  convergenceDiagnostic: 'change',
  check: checkScaffold,
  describe,
  withShape: fitToShape,
};
