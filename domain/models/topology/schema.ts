import { z } from 'zod';
import { resolveParams, type Resolved } from '../../spec/params.ts';
import { shapesSchema } from '../../spec/shapes.ts';
import { specSchema } from '../../spec/spec.ts';
import { choice, described, fieldFormula, file, vector } from '../../spec/values.ts';
import { MATERIAL_LABELS, MATERIALS, paramsShape } from './params.ts';

/** The low and the high side along x, then y, then z. */
export const SIDES = ['left', 'right', 'bottom', 'top', 'back', 'front'] as const;
const BRUSHES = ['solid', 'fluid', 'heat', 'erase'] as const;
const MAX_PORTS = 64;
export const MAX_PAINTED_POINTS = 8192;

const bounded = () => z.number().min(-1e9).max(1e9);

const portSchema = z.strictObject({
  role: choice(['inlet', 'outlet'], 'inlet', { title: 'Role' }),
  side: choice(SIDES, 'left', { title: 'Side' }),
  centre: described(z.array(z.number()).min(1).max(2), {
    title: 'Centre',
    description: 'Its coordinates along the side: one in 2D, two in 3D.',
    labels: ['along', 'across'],
    unit: '{L}',
    widget: 'vector',
  }),
  width: described(z.number().positive(), {
    title: 'Width',
    description: 'In 3D, the diameter.',
    unit: '{L}',
  }),
  speed: described(z.number().min(1e-9).max(1e9).default(1), {
    title: 'Peak speed',
    description: 'The speeds of all outlets are scaled together to carry what flows in.',
  }),
  profile: choice(['parabolic', 'uniform'], 'parabolic', { title: 'Profile', advanced: true }),
  temperature: described(bounded().default(0), { title: 'Inflow temperature', advanced: true }),
});

const regionSchema = z.strictObject({
  area: described(shapesSchema.element, { title: 'Area' }),
  material: choice(MATERIALS, 'solid', { title: 'Material', labels: MATERIAL_LABELS }),
  heat: described(bounded().default(0), { title: 'Heat source' }),
  temperature: described(bounded().optional(), { title: 'Fixed temperature' }),
});

const paintedStrokeSchema = z.strictObject({
  brush: z.enum(BRUSHES),
  points: z.array(z.array(z.number()).min(2).max(3)).min(1),
  radius: z.number().positive(),
});

const initialSchema = z.strictObject({
  phi: fieldFormula(0.5, { title: 'Design', symbol: '\\phi^0' }),
  noise: fieldFormula(0, {
    title: 'Noise',
    description: 'The width of the uniform random scatter around the design.',
  }),
  T: fieldFormula(0, { title: 'Temperature', symbol: 'T^0' }),
});

const forceSchema = z.strictObject({
  x: fieldFormula(0, { title: 'Along x' }),
  y: fieldFormula(0, { title: 'Along y' }),
  z: fieldFormula(0, { title: 'Along z' }),
});

export const topologySchema = specSchema('topology', paramsShape, {
  ports: described(z.array(portSchema).max(MAX_PORTS).default([]), { title: 'Ports' }),
  regions: described(z.array(regionSchema).max(256).default([]), {
    title: 'Fixed regions',
    description: 'Later regions cover earlier ones.',
  }),
  mask: described(file(['.png', '.npy'], { title: 'Mask' }).optional(), {
    title: 'Mask',
    description: 'A picture stretched over the domain. Black is fixed solid.',
    widget: 'file',
    accept: ['.png', '.npy'],
  }),
  strokes: described(z.array(paintedStrokeSchema).default([]), {
    title: 'Painted regions',
    widget: 'hidden',
  }),
  heatSource: fieldFormula(0, {
    title: 'Heat source',
    description: 'Heat released per unit volume, as a formula in position.',
    symbol: 'Q',
  }),
  force: described(forceSchema.prefault({}), {
    title: 'Body force',
    symbol: '\\mathbf f',
    advanced: true,
  }),
  stream: described(vector({ title: 'Free stream' }).optional(), {
    title: 'Free stream',
    description: 'The velocity of the whole boundary, for a body in a current.',
    widget: 'vector',
    advanced: true,
  }),
  initial: described(initialSchema.prefault({}), { title: 'Start', fixed: true, advanced: true }),
});

export type TopologySpec = z.infer<typeof topologySchema>;
export type TopologyParams = Resolved<TopologySpec['params']>;
export type Port = z.infer<typeof portSchema>;
export type Side = Port['side'];
export type PaintedStroke = z.infer<typeof paintedStrokeSchema>;

export function topologyParams(spec: TopologySpec): TopologyParams {
  return resolveParams(topologySchema, spec);
}

/** The heat adjoint differentiates the steady equation, so a weight implies it. */
export function isHeatSteady({ heat, heatWeight }: TopologyParams): boolean {
  return heat === 'steady' || heatWeight > 0;
}
