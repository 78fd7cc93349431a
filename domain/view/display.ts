import { defaultColourMap, type ColourMapName, type ColourRange } from '../colour-maps.ts';
import type { Description, FieldInfo, Outline, Surface } from '../models/definition.ts';
import { AXES, cellCentre, resolveGrid, type Grid } from '../spec/grid.ts';
import { shows, type Slice, type View } from './view.ts';

export const DEFAULT_SLICE: Slice = { axis: 'z', position: 0.5 };

/** The layer of cells that a flat picture shows. The first three are indices of axes. */
export interface Plane {
  across: number;
  up: number;
  normal: number;
  layer: number;
  /** The layer's coordinate along `normal`. */
  offset: number;
}

/** A view applied to one run, with every default filled in. */
export interface Display {
  scene: 'profile' | 'flat' | 'surface';
  grid: Grid;
  units: Description['units'];
  axes: readonly string[];
  plane: Plane;
  field: FieldInfo;
  /** True if `field` is what remains after subtracting another run's. */
  subtracts: boolean;
  colours: ColourMapName;
  /** Set by the user; otherwise the colours follow the field and its data. */
  range?: ColourRange;
  surface: Surface;
  /** The values of the surface's field well outside and well inside it, if it has a range. */
  phases?: ColourRange;
  contour: boolean;
  /** The material turns opaque as the surface's field goes from its level to `solid`. */
  mask?: { solid: number };
  /** The velocity's components along the plane's `across` and `up`. */
  flow?: { fields: [string, string]; style: 'arrows' | 'streamlines' };
  outlines: Outline[];
  clip?: 'above' | 'below';
  showsPlane: boolean;
}

export function resolveDisplay(description: Description, view: View): Display {
  const { fields, surface, velocity, units } = description;
  const grid = resolveGrid(description.fieldGrid);
  const plane = planeOf(grid, view.slice ?? DEFAULT_SLICE);
  const chosen = fields.find(({ name }) => name === view.field) ?? fields[0];
  const field = view.difference ? differenceOf(chosen) : chosen;
  // Colours chosen for a field that this run lacks would mislead on its stand-in.
  const own = field.categories || (view.field ?? field.name) !== field.name ? {} : view;
  const [across, up] = [plane.across, plane.up].map((axis) => velocity?.fields[axis]);
  return {
    scene: sceneOf(grid, view),
    grid,
    units,
    axes: description.axes ?? AXES,
    plane,
    field,
    subtracts: view.difference ?? false,
    colours: own.colours ?? (view.difference ? 'purple-orange' : defaultColourMap(field)),
    range: own.range,
    surface,
    phases: phasesOf(description),
    contour: shows(view, 'contour'),
    mask:
      !view.difference && shows(view, 'mask') && field.name !== surface.field
        ? maskOf(description)
        : undefined,
    flow:
      velocity && across && up && !view.difference && shows(view, 'velocity')
        ? { fields: [across, up], style: view.flow ?? velocity.style }
        : undefined,
    outlines: shows(view, 'outlines') ? (description.outlines ?? []) : [],
    clip: view.clip,
    showsPlane: view.plane ?? false,
  };
}

function differenceOf({ name, title, unit }: FieldInfo): FieldInfo {
  return { name, title: `${title}, A − B`, unit, signed: true };
}

function phasesOf({ fields, surface }: Description): Display['phases'] {
  const range = fields.find(({ name }) => name === surface.field)?.range;
  return range && (surface.inside === 'above' ? range : [range[1], range[0]]);
}

function maskOf({ fields, surface }: Description): Display['mask'] {
  if (!surface.mask) return undefined;
  const { range = [surface.level - 1, surface.level + 1] } =
    fields.find(({ name }) => name === surface.field) ?? {};
  return { solid: range[surface.mask === 'above' ? 1 : 0] };
}

function sceneOf({ dimensions }: Grid, view: View): Display['scene'] {
  if (dimensions === 1) return 'profile';
  const isFlat = view.scene === 'slice' || view.difference || view.overlay;
  return dimensions === 3 && !isFlat ? 'surface' : 'flat';
}

function planeOf(grid: Grid, { axis, position }: Slice): Plane {
  const normal = grid.dimensions === 3 ? AXES.indexOf(axis) : 2;
  const [across, up] = [0, 1, 2].filter((it) => it !== normal);
  const layer = Math.min(grid.cells[normal] - 1, Math.floor(position * grid.cells[normal]));
  return { across, up, normal, layer, offset: cellCentre(grid, normal, layer) };
}

/** The point of the domain at these coordinates of the plane, with one number per axis. */
export function pointOnPlane(
  { plane, grid }: Pick<Display, 'plane' | 'grid'>,
  [u, v]: number[],
  offset = plane.offset,
): number[] {
  const point = [0, 0, 0];
  point[plane.across] = u;
  point[plane.up] = v;
  point[plane.normal] = offset;
  return point.slice(0, grid.dimensions);
}

export function longestSide({ min, max, dimensions }: Grid): number {
  return Math.max(...max.slice(0, dimensions).map((high, axis) => high - min[axis]));
}
