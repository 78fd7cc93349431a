import { z } from 'zod';
import { LENGTH_UNIT_NAMES } from '../../length-units.ts';
import { formulaConstants, resolveParams } from '../../spec/params.ts';
import { shapesSchema } from '../../spec/shapes.ts';
import { specSchema } from '../../spec/spec.ts';
import {
  choice,
  described,
  fieldFormula,
  file,
  quantity,
  toggle,
  vector,
} from '../../spec/values.ts';

const MAX_REGIONS = 32;
const length = { unit: '{L}' };

const primitives = [
  ...shapesSchema.element.options,
  described(
    z.strictObject({
      shape: z.literal('half-space'),
      point: vector({ title: 'Point on its plane', ...length }),
      direction: vector({ title: 'Direction into it' }).default([1, 0, 0]),
    }),
    { title: 'Half space' },
  ),
  described(
    z.strictObject({
      shape: z.literal('cylinder'),
      centre: vector({ title: 'Centre', ...length }),
      direction: vector({ title: 'Axis' }).default([0, 0, 1]),
      radius: described(z.number().positive(), { title: 'Radius', ...length }),
      length: described(z.number().positive().optional(), {
        title: 'Length',
        description: 'Left empty, the cylinder has no ends.',
        ...length,
      }),
    }),
    { title: 'Cylinder' },
  ),
] as const;

const extentSchema = z.discriminatedUnion('shape', [
  described(z.strictObject({ shape: z.literal('everywhere') }), { title: 'Everywhere' }),
  ...primitives,
  described(
    z.strictObject({
      shape: z.literal('band'),
      from: described(z.number().min(0).default(0), {
        title: 'From depth',
        description: 'Below the surface of the outer shape, or of the grid if there is none.',
        ...length,
      }),
      to: described(z.number().positive().optional(), {
        title: 'To depth',
        description: 'Left empty, the band reaches the middle.',
        ...length,
      }),
    }),
    { title: 'Distance band' },
  ),
]);

const solidSchema = z.discriminatedUnion('shape', [
  ...primitives,
  described(
    z.strictObject({
      shape: z.literal('mesh'),
      file: file(['.stl', '.obj'], { title: 'Mesh' }),
      unit: described(z.enum(LENGTH_UNIT_NAMES).optional(), {
        title: 'Unit of the file',
        description: 'Left empty, it is the unit of the grid.',
      }),
    }),
    { title: 'Mesh' },
  ),
]);

const regionSchema = z.strictObject({
  name: described(z.string().min(1).max(40).optional(), { title: 'Name' }),
  extent: described(extentSchema.default({ shape: 'everywhere' }), { title: 'Extent' }),
  surface: choice(['P', 'D', 'gyroid', 'I-WP', 'formula'], 'gyroid', {
    title: 'Surface',
    labels: {
      P: 'Schwarz P',
      D: 'Schwarz D',
      gyroid: 'Gyroid',
      'I-WP': 'I-WP',
      formula: 'Formula',
    },
  }),
  formula: fieldFormula('3*(cos(x) + cos(y) + cos(z)) + 4*cos(x)*cos(y)*cos(z)', {
    title: 'Surface formula',
    description: 'For the surface "formula". Across one cell, x, y and z run from 0 to 2π.',
  }),
  form: choice(['network', 'sheet'], 'network', {
    title: 'Form',
    description: 'A network fills one side of the surface; a sheet thickens the surface itself.',
    labels: { network: 'Network', sheet: 'Sheet' },
  }),
  cellSize: described(z.number().positive(), {
    title: 'Cell size',
    description: 'The period of the lattice.',
    ...length,
  }),
  porosity: fieldFormula(0.5, {
    title: 'Porosity',
    description: 'The fraction of pore, between 0 and 1. It may be a formula in x, y and z.',
    slider: { min: 0.1, max: 0.9 },
  }),
});

const booleanSchema = z.strictObject({
  operation: choice(['intersect', 'union', 'subtract', 'subtract-from'], 'intersect', {
    title: 'Operation',
    labels: {
      intersect: 'Keep what is inside',
      union: 'Add as solid',
      subtract: 'Cut away',
      'subtract-from': 'Cut the scaffold out of it',
    },
  }),
  solid: described(solidSchema, { title: 'Solid' }),
});

const params = {
  beta: quantity(0.5, {
    title: 'Fidelity',
    symbol: '\\beta',
    description: 'How firmly the design holds its shape. Less gives smoother seams.',
    group: 'Relaxation',
    range: { min: 0, max: 1000 },
    slider: { min: 0.01, max: 10, log: true },
  }),
  epsilon: quantity(1, {
    title: 'Interface width',
    symbol: '\\varepsilon',
    unit: 'voxels',
    description: 'The field rises from pore to solid over about six times this.',
    group: 'Relaxation',
    range: { min: 0.25, max: 16 },
    slider: { min: 0.5, max: 2 },
  }),
  dt: quantity(0.5, {
    title: 'Time step',
    symbol: '\\Delta t',
    description: 'In voxel units. The energy falls for steps up to 1.',
    group: 'Relaxation',
    range: { above: 0, max: 10 },
    slider: { min: 0.05, max: 1 },
  }),
  blend: quantity(0.25, {
    title: 'Blend width',
    symbol: 'w',
    unit: 'cells',
    description: 'How far lattices mix on each side of a seam, in units of the smallest cell.',
    group: 'Design',
    range: { min: 0, max: 4 },
    slider: { min: 0, max: 1 },
  }),
  correctPorosity: toggle(true, {
    title: 'Correct porosity',
    description: 'Adjust the lattices by trial runs until they relax to their target porosity.',
    group: 'Design',
  }),
  dropIslands: toggle(false, {
    title: 'Drop loose islands',
    description: 'Keep only the largest piece in each body of the outer shape.',
    group: 'Design',
  }),
  fillCavities: toggle(false, {
    title: 'Fill sealed pores',
    description: 'Fill the pores that have no way out, which would trap resin or powder.',
    group: 'Design',
  }),
};

export const scaffoldSchema = specSchema('scaffold', params, {
  regions: described(z.array(regionSchema).min(1).max(MAX_REGIONS), {
    title: 'Regions',
    description: 'A later region lies over the earlier ones. The nearest region fills any gap.',
  }),
  booleans: described(z.array(booleanSchema).max(16).default([]), {
    title: 'Outer shape',
    description: 'Solids combined with the relaxed scaffold, in order.',
  }),
  unit: choice(LENGTH_UNIT_NAMES, 'mm', { title: 'Length unit', fixed: true, advanced: true }),
});

export type ScaffoldSpec = z.infer<typeof scaffoldSchema>;
export type Region = z.infer<typeof regionSchema>;
export type Extent = z.infer<typeof extentSchema>;
export type Solid = z.infer<typeof solidSchema>;
export type Primitive = z.infer<(typeof primitives)[number]>;
export type ScaffoldParams = ReturnType<typeof scaffoldParams>;

export const scaffoldParams = (spec: ScaffoldSpec) => resolveParams(scaffoldSchema, spec);
export const scaffoldConstants = (spec: ScaffoldSpec) =>
  formulaConstants(spec, scaffoldParams(spec));
export const regionName = ({ name }: Region, index: number) => name ?? `Region ${index + 1}`;
