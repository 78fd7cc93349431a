import { contourLines } from '../../geometry/contour.ts';
import { resolveGrid, type Grid } from '../../spec/grid.ts';
import type { Outline } from '../definition.ts';
import { paintLayout, type Layout } from './layout.ts';
import { topologyParams, type TopologySpec } from './schema.ts';

const MAX_PREVIEW_CELLS = 2 ** 15;

interface Preview {
  grid: Grid;
  layout: Layout;
  /** The edges of what is fixed or heated. In 3D the field `fixed` shows them instead. */
  outlines: Outline[];
}

const previews = new WeakMap<TopologySpec, Preview>();

/** A grid small enough to paint after every edit. */
export function previewGrid({ grid }: TopologySpec): Grid {
  const { cellCount, dimensions } = resolveGrid(grid);
  const stride = Math.ceil((cellCount / MAX_PREVIEW_CELLS) ** (1 / dimensions) - 1e-9);
  return resolveGrid({ ...grid, cells: grid.cells.map((count) => Math.ceil(count / stride)) });
}

/** The layout on that grid. It lacks the mask, a file. */
export function previewOf(spec: TopologySpec): Preview {
  let preview = previews.get(spec);
  if (!preview) {
    const grid = previewGrid(spec);
    const layout = paintLayout(spec, topologyParams(spec), grid);
    const hasEdges = grid.dimensions === 2 && spec.regions.length + spec.strokes.length > 0;
    preview = { grid, layout, outlines: hasEdges ? outlinesOf(layout, grid) : [] };
    previews.set(spec, preview);
  }
  return preview;
}

function outlinesOf(layout: Layout, grid: Grid): Outline[] {
  const layers = { solid: layout.solid, fluid: layout.fluid, heat: layout.heated };
  return (['solid', 'fluid', 'heat'] as const).flatMap((tone) =>
    contourLines(layers[tone], grid, { level: 0, inside: 'above', capped: true }).map((line) => ({
      ...line,
      tone,
    })),
  );
}
