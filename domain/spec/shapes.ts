import { z } from 'zod';
import type { Stroke } from '../edits.ts';
import type { Problem } from '../errors.ts';
import { compileFormula, type Constants, type FieldFunction } from '../formula/compile.ts';
import { atPath } from './params.ts';
import { described, fieldFormula, vector } from './values.ts';

const length = { unit: '{L}' };
const centre = vector({ title: 'Centre', ...length });

const shapeSchema = z.discriminatedUnion('shape', [
  described(
    z.strictObject({
      shape: z.literal('sphere'),
      centre,
      radius: described(z.number().positive(), { title: 'Radius', ...length }),
    }),
    { title: 'Circle or sphere' },
  ),
  described(
    z.strictObject({
      shape: z.literal('box'),
      min: vector({ title: 'From', ...length }),
      max: vector({ title: 'To', ...length }),
    }),
    { title: 'Box' },
  ),
  described(
    z.strictObject({
      shape: z.literal('formula'),
      distance: fieldFormula('0.25 - hypot(x, y)', {
        title: 'Signed distance',
        description: 'A formula in x, y and z that is positive inside.',
        ...length,
      }),
    }),
    { title: 'Formula' },
  ),
]);

export type Shape = z.infer<typeof shapeSchema>;

export const shapesSchema = z.array(shapeSchema).max(256);

export function checkShapes(
  path: string,
  shapes: Shape[],
  dimensions: number,
  constants: Constants,
): Problem[] {
  return shapes.flatMap((shape, index) => {
    atPath(`${path}.${index}.distance`, () => shapeDistance(shape, constants));
    const at = (key: string, message: string) => [{ path: `${path}.${index}.${key}`, message }];
    const misfit = Object.entries(shape).find(
      ([, it]) => Array.isArray(it) && it.length !== dimensions,
    );
    if (misfit) return at(misfit[0], `needs ${dimensions} coordinates, as the grid has`);
    const isEmpty = shape.shape === 'box' && shape.min.some((low, axis) => low >= shape.max[axis]);
    return isEmpty ? at('max', 'must be above min along every axis') : [];
  });
}

/** Signed distance, positive inside. */
export function shapeDistance(shape: Shape, constants: Constants): FieldFunction {
  switch (shape.shape) {
    case 'sphere': {
      const [cx, cy = 0, cz = 0] = shape.centre;
      return (x, y, z) => shape.radius - Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2);
    }
    case 'box': {
      const { min, max } = shape;
      const beyond = (value: number, axis: number) =>
        axis < min.length ? Math.max(min[axis] - value, value - max[axis]) : -Infinity;
      return (x, y, z) => {
        const [a, b, c] = [beyond(x, 0), beyond(y, 1), beyond(z, 2)];
        const outside = Math.hypot(Math.max(a, 0), Math.max(b, 0), Math.max(c, 0));
        return -outside - Math.min(Math.max(a, b, c), 0);
      };
    }
    case 'formula':
      return compileFormula(shape.distance, constants);
  }
}

/** The equilibrium profile tanh(d / (√2 ε)) across the shapes' union: +1 inside, −1 outside. */
export function dropProfile(distances: FieldFunction[], epsilon: number): FieldFunction {
  return (x, y, z, t) => {
    let nearest = -Infinity;
    for (const distance of distances) nearest = Math.max(nearest, distance(x, y, z, t));
    return Math.tanh(nearest / (Math.SQRT2 * epsilon));
  };
}

/** Signed distance to the region that a stroke sweeps, positive inside. */
export function strokeDistance({
  points,
  radius,
}: Pick<Stroke, 'points' | 'radius'>): FieldFunction {
  const segments = points.map(([ax, ay = 0, az = 0], index) => {
    const [bx, by = 0, bz = 0] = points[index + 1] ?? points[index];
    const [dx, dy, dz] = [bx - ax, by - ay, bz - az];
    return { ax, ay, az, dx, dy, dz, squared: dx * dx + dy * dy + dz * dz || 1 };
  });
  return (x, y, z) => {
    let nearest = Infinity;
    for (const { ax, ay, az, dx, dy, dz, squared } of segments) {
      const along = ((x - ax) * dx + (y - ay) * dy + (z - az) * dz) / squared;
      const t = Math.min(1, Math.max(0, along));
      nearest = Math.min(
        nearest,
        (x - ax - t * dx) ** 2 + (y - ay - t * dy) ** 2 + (z - az - t * dz) ** 2,
      );
    }
    return radius - Math.sqrt(nearest);
  };
}
