import type { Problem } from '../../errors.ts';
import type { TwoPhaseSpec } from './schema.ts';

/** The lower and upper wall of each axis. */
const WALL_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
] as const;

export type Wall = TwoPhaseSpec['walls']['left'];

/** The lower and upper wall of each of the grid's axes. */
export function wallsByAxis({ grid, walls }: TwoPhaseSpec): Wall[][] {
  return grid.cells.map((_, axis) => WALL_NAMES[axis].map((name) => walls[name]));
}

export function periodicAxes(spec: TwoPhaseSpec): boolean[] {
  return wallsByAxis(spec).map(([lower]) => lower.type === 'periodic');
}

/** The axis along which the walls of `axis` slide. */
export function slidingAxis(axis: number): number {
  return axis === 0 ? 1 : 0;
}

export function checkWalls(spec: TwoPhaseSpec): Problem[] {
  return wallsByAxis(spec).flatMap((pair, axis) =>
    pair.flatMap(({ type, speed }, side): Problem[] => {
      const path = `walls.${WALL_NAMES[axis][side]}`;
      if (type !== 'periodic' && pair[1 - side].type === 'periodic') {
        const message = `must be periodic, as the ${WALL_NAMES[axis][1 - side]} wall is`;
        return [{ path: `${path}.type`, message, suggestion: 'periodic' }];
      }
      if (type === 'no-slip' || speed === 0) return [];
      const message = `must be 0 on a ${type} wall: only a no-slip wall can move`;
      return [{ path: `${path}.speed`, message, suggestion: 0 }];
    }),
  );
}
