import { LENGTH_UNITS, type LengthUnit } from '../../length-units.ts';
import type { ShapeUpload } from '../definition.ts';
import type { Extent, Region, ScaffoldSpec } from './schema.ts';

const VOXEL_BUDGET = 6e6;
const MOST_VOXELS_PER_AXIS = 2048;
/** Each is doubled for a sheet. */
const VOXELS_PER_CELL = { wanted: 24, least: 20 };
const MARGIN_VOXELS = 3;

const rounded = (value: number, digits = 6) => Number(value.toPrecision(digits));

/**
 * Makes a mesh the outer shape, and fits the grid and the lattices to it. A mesh of a stated unit
 * is converted to the spec's. Any other keeps its coordinates, so that the result overlays it.
 */
export function fitToShape(spec: ScaffoldSpec, shape: ShapeUpload): ScaffoldSpec {
  const unit = shape.unit ? spec.unit : likelyUnit(shape);
  const scale = LENGTH_UNITS[shape.unit ?? unit].millimetres / LENGTH_UNITS[unit].millimetres;
  const sides = shape.max.map((high, axis) => scale * (high - shape.min[axis]));
  const [a, b, c] = sides;
  const volume = shape.volume ? shape.volume * scale ** 3 : a * b * c;
  const area = shape.area ? shape.area * scale ** 2 : 2 * (a * b + b * c + c * a);

  // 4V/A is a rod's diameter. A lattice holds together where about two cells fit across.
  const wantedCell = Math.min((2 * volume) / area, Math.cbrt(volume) / 4);
  const needs = ({ form, cellSize }: Region) => (form === 'sheet' ? 2 : 1) / cellSize;
  const finest = 1 / Math.max(...spec.regions.map(needs));
  const h = rounded(
    Math.max(
      wantedCell / VOXELS_PER_CELL.wanted,
      Math.cbrt((a * b * c) / VOXEL_BUDGET),
      Math.max(...sides) / MOST_VOXELS_PER_AXIS,
    ),
    2,
  );
  const zoom = (Math.max(Math.round(wantedCell / h), VOXELS_PER_CELL.least) * h) / finest;

  const cells = sides.map((side) => Math.ceil(side / h) + 2 * MARGIN_VOXELS);
  const min = cells.map((count, axis) => {
    const centre = (scale * (shape.min[axis] + shape.max[axis])) / 2;
    return rounded(centre - (count * h) / 2, 12);
  });
  const max = min.map((low, axis) => rounded(low + cells[axis] * h, 12));
  const stretch = max.map(
    (high, axis) => (high - min[axis]) / (spec.grid.max[axis] - spec.grid.min[axis]),
  );
  const place = (point: number[]) =>
    point.map((value, axis) =>
      rounded(min[axis] + (value - spec.grid.min[axis]) * stretch[axis], 12),
    );
  return {
    ...spec,
    unit,
    grid: { cells, min, max },
    regions: spec.regions.map((region) => ({
      ...region,
      cellSize: rounded(zoom * region.cellSize),
      extent: movedExtent(region.extent, place, Math.min(...stretch), zoom),
    })),
    booleans: [
      {
        operation: 'intersect',
        solid: { shape: 'mesh', file: shape.file, unit: shape.unit ?? unit },
      },
    ],
  };
}

/** Meshes are saved in millimetres or metres, and nobody prints one under a millimetre long. */
function likelyUnit({ min, max }: ShapeUpload): LengthUnit {
  return max.every((high, axis) => high - min[axis] < 1) ? 'm' : 'mm';
}

/** Primitives keep their place in the grid, and bands their depth in cells. */
function movedExtent(
  extent: Extent,
  place: (point: number[]) => number[],
  stretch: number,
  zoom: number,
): Extent {
  switch (extent.shape) {
    case 'band':
      return {
        ...extent,
        from: rounded(zoom * extent.from),
        to: extent.to && rounded(zoom * extent.to),
      };
    case 'box':
      return { ...extent, min: place(extent.min), max: place(extent.max) };
    case 'half-space':
      return { ...extent, point: place(extent.point) };
    case 'sphere':
      return { ...extent, centre: place(extent.centre), radius: rounded(stretch * extent.radius) };
    case 'cylinder': {
      const [radius, length] = [
        rounded(stretch * extent.radius),
        extent.length && rounded(stretch * extent.length),
      ];
      return { ...extent, centre: place(extent.centre), radius, length };
    }
    default:
      return extent;
  }
}
