import type { Problem } from '../../errors.ts';
import type { Constants, FieldFunction } from '../../formula/compile.ts';
import type { GridSpec } from '../../spec/grid.ts';
import { atPath } from '../../spec/params.ts';
import { shapeDistance } from '../../spec/shapes.ts';
import type { Primitive } from './schema.ts';

/** Signed distance, positive inside. */
export function primitiveDistance(primitive: Primitive, constants: Constants): FieldFunction {
  if (primitive.shape !== 'half-space' && primitive.shape !== 'cylinder') {
    return shapeDistance(primitive, constants);
  }
  const [px, py, pz] = primitive.shape === 'cylinder' ? primitive.centre : primitive.point;
  const [ax, ay, az] = primitive.direction.map((it) => it / Math.hypot(...primitive.direction));
  const along = (x: number, y: number, z: number) => (x - px) * ax + (y - py) * ay + (z - pz) * az;
  if (primitive.shape === 'half-space') return along;
  const { radius, length = Infinity } = primitive;
  return (x, y, z) => {
    const height = along(x, y, z);
    const squared = (x - px) ** 2 + (y - py) ** 2 + (z - pz) ** 2 - height ** 2;
    const beyondSide = Math.sqrt(Math.max(squared, 0)) - radius;
    const beyondEnd = Math.abs(height) - length / 2;
    const isPastRim = beyondSide > 0 && beyondEnd > 0;
    return isPastRim
      ? -Math.sqrt(beyondSide ** 2 + beyondEnd ** 2)
      : -Math.max(beyondSide, beyondEnd);
  };
}

/** A region's face on a wall of the grid is no seam, so it moves out of the way. */
export function throughWalls(primitive: Primitive, grid: GridSpec): Primitive {
  if (primitive.shape !== 'box') return primitive;
  return {
    shape: 'box',
    min: primitive.min.map((low, axis) => (low <= grid.min[axis] ? -Infinity : low)),
    max: primitive.max.map((high, axis) => (high >= grid.max[axis] ? Infinity : high)),
  };
}

export function checkPrimitive(
  path: string,
  primitive: Primitive,
  constants: Constants,
): Problem[] {
  const at = (key: string, message: string) => [{ path: `${path}.${key}`, message }];
  const misfit = Object.entries(primitive).find(([, it]) => Array.isArray(it) && it.length !== 3);
  if (misfit) return at(misfit[0], 'needs 3 coordinates');
  if ('direction' in primitive && !primitive.direction.some(Boolean)) {
    return at('direction', 'must not be zero');
  }
  if (primitive.shape === 'box' && primitive.min.some((low, axis) => low >= primitive.max[axis])) {
    return at('max', 'must be above min along every axis');
  }
  atPath(`${path}.distance`, () => primitiveDistance(primitive, constants));
  return [];
}
