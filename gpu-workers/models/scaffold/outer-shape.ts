import { setImmediate as nextTurn } from 'node:timers/promises';
import { readMeshFile } from '../../../domain/formats/mesh-file.ts';
import { meshDistance } from '../../../domain/geometry/mesh-distance.ts';
import { LENGTH_UNITS } from '../../../domain/length-units.ts';
import type { Notice } from '../../../domain/models/definition.ts';
import { primitiveDistance } from '../../../domain/models/scaffold/primitives.ts';
import {
  scaffoldConstants,
  scaffoldParams,
  type ScaffoldSpec,
  type Solid,
} from '../../../domain/models/scaffold/schema.ts';
import { resolveGrid, sampleOnGrid } from '../../../domain/spec/grid.ts';
import { atPath } from '../../../domain/spec/params.ts';
import type { SolverContext } from '../solver.ts';
import { ramp } from './ramp.ts';

/** Any series of Booleans on φ comes to clamp(φ, floor, ceiling), or the same of 1 − φ. */
export interface OuterShape {
  floor: Float32Array;
  ceiling: Float32Array;
  isInverted: boolean;
  /** 1 where the lattice shows: neither cut away nor covered. */
  envelope: Uint8Array;
  /** Signed distance into what the cuts leave; absent if no solid bounds the scaffold. */
  depth?: Float32Array;
  notices: Notice[];
}

export async function buildOuterShape(
  spec: ScaffoldSpec,
  context: SolverContext,
): Promise<OuterShape | undefined> {
  if (spec.booleans.length === 0) return undefined;
  const { cellCount, h } = resolveGrid(spec.grid);
  const { epsilon } = scaffoldParams(spec);
  const floor = new Float32Array(cellCount).fill(-Infinity);
  const ceiling = new Float32Array(cellCount).fill(Infinity);
  const notices: Notice[] = [];
  let depth: Float32Array | undefined;
  let isInverted = false;

  for (const [index, { operation, solid }] of spec.booleans.entries()) {
    context.progress(index / spec.booleans.length, 'measuring the outer shape');
    await nextTurn();
    const distances = await solidDistance(solid, `booleans.${index}.solid`, spec, context, notices);
    const sign = operation === 'subtract' ? -1 : 1;
    const combine = operation === 'union' ? Math.max : Math.min;
    const inverts = operation === 'subtract-from';
    if (operation !== 'union') depth ??= new Float32Array(cellCount).fill(Infinity);
    for (let cell = 0; cell < cellCount; cell++) {
      const distance = sign * (Number.isNaN(distances[cell]) ? -Infinity : distances[cell]);
      const bound = ramp(distance / h, epsilon);
      const low = inverts ? 1 - ceiling[cell] : floor[cell];
      ceiling[cell] = combine(inverts ? 1 - floor[cell] : ceiling[cell], bound);
      floor[cell] = combine(low, bound);
      if (operation !== 'union') depth![cell] = Math.min(depth![cell], distance);
    }
    isInverted = isInverted !== inverts;
  }
  const envelope = new Uint8Array(cellCount).map((_, cell) =>
    Number(floor[cell] <= 0.5 && ceiling[cell] > 0.5),
  );
  return { floor, ceiling, isInverted, envelope, depth, notices };
}

export function applyOuterShape(
  phi: Float32Array,
  { floor, ceiling, isInverted }: OuterShape,
): Float32Array {
  return phi.map((value, cell) =>
    Math.min(Math.max(isInverted ? 1 - value : value, floor[cell]), ceiling[cell]),
  );
}

async function solidDistance(
  solid: Solid,
  path: string,
  spec: ScaffoldSpec,
  context: SolverContext,
  notices: Notice[],
): Promise<Float32Array> {
  const grid = resolveGrid(spec.grid);
  if (solid.shape !== 'mesh')
    return sampleOnGrid(grid, primitiveDistance(solid, scaffoldConstants(spec)));
  const { name } = solid.file;
  const bytes = await context.readFile(solid.file);
  const { mesh, min, max, warnings } = atPath(`${path}.file`, () => readMeshFile(bytes, name));
  const scale =
    LENGTH_UNITS[solid.unit ?? spec.unit].millimetres / LENGTH_UNITS[spec.unit].millimetres;
  if (
    min.some(
      (low, axis) =>
        scale * low < grid.min[axis] - grid.h || scale * max[axis] > grid.max[axis] + grid.h,
    )
  ) {
    warnings.push('the mesh reaches beyond the grid; check its unit');
  }
  notices.push(
    ...warnings.map((it): Notice => ({ level: 'warning', path, message: `${name}: ${it}.` })),
  );
  return meshDistance(mesh, grid, scale);
}
