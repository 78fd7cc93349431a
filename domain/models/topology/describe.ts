import { formatNumber } from '../../format-number.ts';
import { resolveGrid, type Grid } from '../../spec/grid.ts';
import type { Brush, Description, DiagnosticInfo, FieldInfo, Notice } from '../definition.ts';
import { shareInside } from './layout.ts';
import { portHandles, portOutlines, portPlacers } from './port-controls.ts';
import { pointOnSide, statedFlow } from './ports.ts';
import { previewOf } from './preview.ts';
import { isHeatSteady, topologyParams, type TopologyParams, type TopologySpec } from './schema.ts';

const VELOCITY_FIELDS = ['u', 'v', 'w'];
const FIXED_CATEGORIES = ['Free', 'Fixed solid', 'Fixed fluid'];

/** Floats per cell over all buffers and multigrid levels, with heat and both adjoints in use. */
const FLOATS_PER_CELL = 130;

const BRUSHES: Brush[] = [
  { name: 'solid', title: 'Fixed solid', description: 'Paint an obstacle.', icon: 'solid' },
  { name: 'fluid', title: 'Fixed fluid', description: 'Keep a passage open.', icon: 'fluid' },
  { name: 'heat', title: 'Heat source', description: 'Release heat here.', icon: 'heat' },
  { name: 'erase', title: 'Erase', description: 'Give an area back to the design.', icon: 'erase' },
];

const DIAGNOSTICS: DiagnosticInfo[] = [
  { name: 'energy', title: 'Energy' },
  { name: 'modifiedEnergy', title: 'Modified energy' },
  { name: 'designEnergy', title: 'Design energy' },
  { name: 'objective', title: 'Objective, with weighted heat' },
  { name: 'power', title: 'Dissipated power' },
  { name: 'volumeFraction', title: 'Fluid fraction' },
  { name: 'meanTemperature', title: 'Mean temperature' },
  { name: 'heatRemoved', title: 'Heat carried out' },
  { name: 'divergence', title: 'Largest divergence', log: true },
  { name: 'min', title: 'Minimum of φ' },
  { name: 'max', title: 'Maximum of φ' },
  { name: 'change', title: 'Change per step', log: true, optional: true },
  { name: 'flowCycles', title: 'Multigrid cycles for the flow' },
];

export function describeTopology(spec: TopologySpec): Description {
  const grid = resolveGrid(spec.grid);
  const params = topologyParams(spec);
  const velocity = VELOCITY_FIELDS.slice(0, grid.dimensions);
  const sites = spec.grid.cells.reduce((product, count) => product * (count + 2), 1);
  return {
    equations: equations(params),
    units: { length: '', time: '' },
    fields: fields(velocity),
    diagnostics: DIAGNOSTICS,
    plots: plots(spec, params),
    fieldGrid: spec.grid,
    surface: { field: 'phi', level: 0.5, inside: 'above', mask: 'below' },
    velocity: { fields: velocity, style: 'streamlines' },
    brushes: BRUSHES,
    timeStep: params.dt,
    sampleInterval: 1,
    memory: {
      largestBuffer: 4 * (1 + 2 * grid.dimensions) * sites,
      total: 4 * FLOATS_PER_CELL * sites,
    },
    readouts: [
      { title: 'Flow rate', value: statedFlow(spec.ports, 'inlet') },
      {
        title: 'Seepage depth',
        value: Math.sqrt(params.viscositySolid / Math.max(params.alphaMax, 1e-12)),
        description: 'How far the flow reaches into the solid.',
      },
    ],
    notices: [...rebalancing(spec), ...blockedPorts(spec, grid), ...idleWeight(spec, params)],
    outlines: [...previewOf(spec).outlines, ...portOutlines(spec.ports, grid)],
    handles: portHandles(spec.ports, grid),
    placers: portPlacers(spec.ports, grid),
  };
}

function fields(velocity: string[]): FieldInfo[] {
  return [
    { name: 'speed', title: 'Speed' },
    { name: 'phi', title: 'Design (1 is fluid)', range: [0, 1], initial: true },
    { name: 'p', title: 'Pressure', signed: true },
    { name: 'T', title: 'Temperature', initial: true },
    ...velocity.map((name) => ({ name, title: `Velocity ${name}`, signed: true })),
    { name: 'fixed', title: 'Fixed regions', range: [0, 2], categories: FIXED_CATEGORIES },
  ];
}

function equations(params: TopologyParams): string[] {
  const tex = String.raw;
  const storage = isHeatSteady(params) ? '' : tex`\partial_t T + `;
  const drag = params.interpolation === 'convex' ? tex`\frac{q(1-\phi)}{q+\phi}` : tex`(1-\phi)`;
  return [
    tex`\partial_t\phi = -\frac{\delta (E + W\Theta)}{\delta\phi}, \quad 0 \le \phi \le 1`,
    tex`E = P + \gamma\!\int\! \tfrac{\varepsilon}{2}|\nabla\phi|^2 + \tfrac{F(\phi)}{\varepsilon} + \tfrac{\beta}{2}(V - V_0)^2`,
    tex`P = \tfrac12\!\int\! \mu|\nabla\mathbf u|^2 + \alpha|\mathbf u|^2, \quad \alpha = \bar\alpha\,${drag}`,
    tex`\alpha\mathbf u - \nabla\!\cdot(\mu\nabla\mathbf u) + \nabla p = \mathbf f, \quad \nabla\!\cdot\mathbf u = 0`,
    tex`\rho C(${storage}\mathbf u\cdot\!\nabla T) = \nabla\!\cdot(K\nabla T) + Q`,
  ];
}

function plots(spec: TopologySpec, params: TopologyParams): string[][] {
  const heat = params.heatObjective === 'heat-removal' ? 'heatRemoved' : 'meanTemperature';
  if (params.heatWeight > 0) return [['objective'], ['power'], [heat]];
  return [
    ['energy', 'modifiedEnergy'],
    ['power'],
    [isHeated(spec, params) ? heat : 'volumeFraction'],
  ];
}

function isHeated(spec: TopologySpec, params: TopologyParams): boolean {
  return (
    spec.heatSource !== 0 ||
    params.heatExchange > 0 ||
    spec.ports.some((port) => port.role === 'inlet' && port.temperature !== 0) ||
    shareInside(previewOf(spec).layout.heated) > 0
  );
}

function rebalancing({ ports }: TopologySpec): Notice[] {
  const [inflow, outflow] = [statedFlow(ports, 'inlet'), statedFlow(ports, 'outlet')];
  if (Math.abs(inflow - outflow) <= 1e-3 * inflow) return [];
  const message = `Outflow was rebalanced: outlet speeds are scaled by ${formatNumber(inflow / outflow, 3)} to carry the inflow of ${formatNumber(inflow, 3)}.`;
  return [{ level: 'info', path: 'ports', message }];
}

function blockedPorts(spec: TopologySpec, { dimensions }: Grid): Notice[] {
  const { grid, layout } = previewOf(spec);
  return spec.ports.flatMap((port, index): Notice[] => {
    const point = pointOnSide(port.side, port.centre, grid);
    let cell = 0;
    for (let axis = dimensions - 1; axis >= 0; axis--) {
      const position = Math.floor((point[axis] - grid.min[axis]) / grid.spacing[axis]);
      cell = cell * grid.cells[axis] + Math.min(position, grid.cells[axis] - 1);
    }
    if (layout.solid[cell] <= 0) return [];
    const message = `Fixed solid covers the ${port.role} on the ${port.side} side, so its flow is forced through the solid.`;
    return [{ level: 'warning', path: `ports.${index}`, message }];
  });
}

function idleWeight(spec: TopologySpec, params: TopologyParams): Notice[] {
  if (params.heatWeight === 0 || isHeated(spec, params)) return [];
  const message =
    'Nothing releases heat, so the cooling weight has no effect. Paint a heat source.';
  return [{ level: 'info', path: 'params.heatWeight', message }];
}
