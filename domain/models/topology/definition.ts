import type { Stroke } from '../../edits.ts';
import { resolveGrid } from '../../spec/grid.ts';
import type { ModelDefinition } from '../definition.ts';
import { checkTopology, maskChecks } from './check.ts';
import { describeTopology } from './describe.ts';
import { separation } from './ports.ts';
import { PRESETS } from './presets.ts';
import { topologySchema, type PaintedStroke, type TopologySpec } from './schema.ts';

/** A thinner stroke could pass between cell centres, and leave a wall with holes. */
const MIN_BRUSH_CELLS = 0.75;

export const topology: ModelDefinition<TopologySpec> = {
  id: 'topology',
  title: 'Topology optimization',
  summary: 'Finds the channels that carry a flow with the least power, and cool a part best.',
  citation:
    'Xia, Sun, Yu, Kim and Li (2023), Thermal-fluid topology optimization with unconditional ' +
    'energy stability and second-order accuracy via phase-field model, ' +
    'Communications in Nonlinear Science and Numerical Simulation',
  dimensions: [2, 3],
  schema: topologySchema,
  presets: PRESETS,
  convergenceDiagnostic: 'change',
  check: checkTopology,
  fileChecks: maskChecks,
  describe: describeTopology,
  absorbStroke: (spec, stroke) => ({
    ...spec,
    strokes: [...spec.strokes, painted(stroke, resolveGrid(spec.grid).h)],
  }),
};

/** Drops points too close together to change the painted area, since the spec keeps them all. */
function painted({ brush, points, radius: drawn }: Stroke, h: number): PaintedStroke {
  const radius = Math.max(drawn, MIN_BRUSH_CELLS * h);
  const kept = [points[0]];
  points.slice(1).forEach((point, index, rest) => {
    const isLast = index === rest.length - 1;
    if (isLast || separation(point, kept.at(-1)!) >= radius / 2) kept.push(point);
  });
  return { brush: brush as PaintedStroke['brush'], points: kept, radius };
}
