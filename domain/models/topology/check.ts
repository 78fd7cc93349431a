import type { Problem } from '../../errors.ts';
import { requireSquareCells, resolveGrid } from '../../spec/grid.ts';
import { formulaConstants } from '../../spec/params.ts';
import { checkShapes } from '../../spec/shapes.ts';
import type { FileCheck } from '../definition.ts';
import { checkFormulas } from './formulas.ts';
import { checkVolume, paintLayout } from './layout.ts';
import { checkPorts } from './ports.ts';
import { previewGrid, previewOf } from './preview.ts';
import {
  isHeatSteady,
  MAX_PAINTED_POINTS,
  topologyParams,
  type TopologyParams,
  type TopologySpec,
} from './schema.ts';

const MIN_CELLS = 4;
const MAX_VISCOSITY_RATIO = 100;

export function checkTopology(spec: TopologySpec): Problem[] {
  const params = topologyParams(spec);
  // Each stage relies on those before it.
  const stages = [
    () => checkGrid(spec),
    () => [
      ...checkPorts(spec.ports, resolveGrid(spec.grid)),
      ...checkRegions(spec, params),
      ...checkStrokes(spec),
      ...checkStream(spec),
      ...checkParams(params),
    ],
    () => [...checkVolume(previewOf(spec).layout, params), ...checkHeatSink(spec, params)],
  ];
  for (const stage of stages) {
    const problems = stage();
    if (problems.length > 0) return problems;
  }
  checkFormulas(spec, params, previewOf(spec).grid);
  return [];
}

export function maskChecks(spec: TopologySpec): FileCheck[] {
  if (!spec.mask) return [];
  const [grid, params] = [previewGrid(spec), topologyParams(spec)];
  const problemsWith = (mask: Float32Array) =>
    checkVolume(paintLayout(spec, params, grid, mask), params);
  return [{ path: 'mask', file: spec.mask, cells: grid.cells, problemsWith }];
}

function checkGrid({ grid }: TopologySpec): Problem[] {
  if (grid.cells.every((count) => count >= MIN_CELLS)) return requireSquareCells(grid);
  return [{ path: 'grid.cells', message: `needs at least ${MIN_CELLS} cells along each axis` }];
}

function checkRegions(spec: TopologySpec, params: TopologyParams): Problem[] {
  const constants = formulaConstants(spec, params);
  const areas = spec.regions.map((region) => region.area);
  return checkShapes('regions', areas, spec.grid.cells.length, constants).map((problem) => ({
    ...problem,
    path: problem.path.replace(/^regions\.\d+/, '$&.area'),
  }));
}

function checkStrokes({ strokes, grid }: TopologySpec): Problem[] {
  const points = strokes.flatMap((stroke) => stroke.points);
  if (points.length > MAX_PAINTED_POINTS) {
    const message = `a run holds at most ${MAX_PAINTED_POINTS} painted points; set strokes to [] to clear them, or use a mask`;
    return [{ path: 'strokes', message }];
  }
  if (points.every((point) => point.length === grid.cells.length)) return [];
  return [{ path: 'strokes', message: `each point needs ${grid.cells.length} coordinates` }];
}

function checkStream({ stream, grid }: TopologySpec): Problem[] {
  if (!stream || stream.length === grid.cells.length) return [];
  return [{ path: 'stream', message: `needs ${grid.cells.length} components, as the grid has` }];
}

function checkParams(params: TopologyParams): Problem[] {
  const ratio = params.viscositySolid / params.viscosityFluid;
  if (Math.max(ratio, 1 / ratio) > MAX_VISCOSITY_RATIO) {
    const message = `must be within a factor of ${MAX_VISCOSITY_RATIO} of params.viscosityFluid`;
    return [{ path: 'params.viscositySolid', message }];
  }
  if (params.secondOrder && params.interpolation === 'convex') {
    const message = 'needs linear interpolation, since the convex step is first order in time';
    return [{ path: 'params.secondOrder', message, suggestion: false }];
  }
  return [];
}

function checkHeatSink(spec: TopologySpec, params: TopologyParams): Problem[] {
  if (!isHeatSteady(params)) return [];
  const hasInflow = spec.ports.length > 0 || spec.stream?.some((speed) => speed !== 0);
  const isHeld = previewOf(spec).layout.temperature.some((value) => !Number.isNaN(value));
  if ((hasInflow && !params.insulatedInlets) || params.heatExchange > 0 || isHeld) return [];
  const message =
    'a steady temperature needs somewhere for heat to go: an inlet that is not insulated, ' +
    'a region of fixed temperature, or params.heatExchange above 0';
  return [{ path: params.heat === 'steady' ? 'params.heat' : 'params.heatWeight', message }];
}
