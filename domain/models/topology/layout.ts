import type { Problem } from '../../errors.ts';
import { formatNumber } from '../../format-number.ts';
import type { FieldFunction } from '../../formula/compile.ts';
import { cellCentre, vec3, type Grid } from '../../spec/grid.ts';
import { formulaConstants } from '../../spec/params.ts';
import { shapeDistance, strokeDistance, type Shape } from '../../spec/shapes.ts';
import type { Material } from './params.ts';
import type { PaintedStroke, TopologyParams, TopologySpec } from './schema.ts';

/** What the mask, the regions and the strokes prescribe, one value per cell in C order. */
export interface Layout {
  /** Depths, positive inside, and true distances near the edge, so that contours are smooth. */
  solid: Float32Array;
  fluid: Float32Array;
  heated: Float32Array;
  /** Heat released per unit volume. */
  source: Float32Array;
  /** NaN where the temperature is not fixed. */
  temperature: Float32Array;
}

interface Area {
  distance: FieldFunction;
  min: number[];
  max: number[];
}

/** What one area does to the cells inside it. An absent entry leaves them as they are. */
interface Coat {
  material?: Material;
  source?: number;
  temperature?: number;
}

const MARGIN_CELLS = 2;

/** `mask` holds brightness from 0 to 1. Regions cover the mask, and strokes cover both. */
export function paintLayout(
  spec: TopologySpec,
  params: TopologyParams,
  grid: Grid,
  mask?: Float32Array,
): Layout {
  const filled = (value: number) => new Float32Array(grid.cellCount).fill(value);
  const outside = -MARGIN_CELLS * grid.h;
  const layout = {
    solid: filled(outside),
    fluid: filled(outside),
    heated: filled(outside),
    source: filled(0),
    temperature: filled(NaN),
  };
  mask?.forEach((brightness, cell) => {
    const material = brightness < 0.5 ? params.maskBlack : params.maskWhite;
    if (material !== 'free') layout[material][cell] = grid.h;
  });
  const constants = formulaConstants(spec, params);
  for (const { area, material, heat, temperature } of spec.regions) {
    const distance = shapeDistance(area, constants);
    const coat = { material, source: heat || undefined, temperature };
    // A region that only heats must not cut a hole in the material beneath it.
    const onlyHeats = material === 'free' && (heat !== 0 || temperature !== undefined);
    const applied = onlyHeats ? { ...coat, material: undefined } : coat;
    paint(layout, grid, { distance, ...boundsOf(area, grid) }, applied);
  }
  for (const stroke of spec.strokes) {
    const coat = coatOf(stroke.brush, params);
    for (const area of segmentsOf(stroke)) paint(layout, grid, area, coat);
  }
  return layout;
}

function coatOf(brush: PaintedStroke['brush'], params: TopologyParams): Coat {
  if (brush === 'erase') return { material: 'free', source: 0, temperature: NaN };
  return brush === 'heat' ? { source: params.brushHeat } : { material: brush };
}

function boundsOf(shape: Shape, grid: Grid): Pick<Area, 'min' | 'max'> {
  if (shape.shape === 'sphere') return boundsAround([shape.centre], shape.radius);
  const { min, max } = shape.shape === 'box' ? shape : grid;
  return { min, max };
}

function boundsAround(points: number[][], radius: number): Pick<Area, 'min' | 'max'> {
  const along = (axis: number) => points.map((point) => point[axis] ?? 0);
  return {
    min: vec3((axis) => Math.min(...along(axis)) - radius),
    max: vec3((axis) => Math.max(...along(axis)) + radius),
  };
}

function segmentsOf({ points, radius }: PaintedStroke): Area[] {
  return Array.from({ length: Math.max(1, points.length - 1) }, (_, index) => {
    const ends = points.slice(index, index + 2);
    return { distance: strokeDistance({ points: ends, radius }), ...boundsAround(ends, radius) };
  });
}

function paint(layout: Layout, grid: Grid, area: Area, { material, source, temperature }: Coat) {
  const { solid, fluid, heated } = layout;
  const heats = Boolean(source) || Number.isFinite(temperature);
  const cover = (depths: Float32Array, cell: number, depth: number, adds: boolean) => {
    depths[cell] = adds ? Math.max(depths[cell], depth) : Math.min(depths[cell], -depth);
  };
  forEachCellNear(grid, area, (cell, depth) => {
    if (material) {
      cover(solid, cell, depth, material === 'solid');
      cover(fluid, cell, depth, material === 'fluid');
    }
    if (heats || Number.isNaN(temperature)) cover(heated, cell, depth, heats);
    if (depth <= 0) return;
    if (source !== undefined) layout.source[cell] = source;
    if (temperature !== undefined) layout.temperature[cell] = temperature;
  });
}

function forEachCellNear(grid: Grid, area: Area, visit: (cell: number, depth: number) => void) {
  const index = (axis: number, value = 0) =>
    Math.floor((value - grid.min[axis]) / grid.spacing[axis]);
  const from = vec3((axis) => Math.max(0, index(axis, area.min[axis]) - MARGIN_CELLS));
  const to = vec3((axis) =>
    Math.min(grid.cells[axis] - 1, index(axis, area.max[axis]) + MARGIN_CELLS),
  );
  for (let k = from[2]; k <= to[2]; k++) {
    const z = cellCentre(grid, 2, k);
    for (let j = from[1]; j <= to[1]; j++) {
      const y = cellCentre(grid, 1, j);
      const row = (k * grid.cells[1] + j) * grid.cells[0];
      for (let i = from[0]; i <= to[0]; i++) {
        const depth = area.distance(cellCentre(grid, 0, i), y, z, 0);
        if (!Number.isNaN(depth)) visit(row + i, depth);
      }
    }
  }
}

export function shareInside(depths: Float32Array): number {
  return depths.reduce((count, depth) => count + Number(depth > 0), 0) / depths.length;
}

export function checkVolume({ solid, fluid }: Layout, params: TopologyParams): Problem[] {
  const { volumeFraction, beta } = params;
  const [least, most] = [shareInside(fluid), 1 - shareInside(solid)];
  if (beta === 0 || (volumeFraction >= least && volumeFraction <= most)) return [];
  const percent = (share: number) => `${formatNumber(100 * share, 3)}%`;
  const [cause, suggestion] =
    volumeFraction < least
      ? [`fixed fluid already fills ${percent(least)}`, Math.ceil(100 * least) / 100]
      : [`fixed solid leaves only ${percent(most)}`, Math.floor(100 * most) / 100];
  const message = `a volume fraction of ${formatNumber(volumeFraction)} is impossible: ${cause} of the domain`;
  return [{ path: 'params.volumeFraction', message, suggestion }];
}
