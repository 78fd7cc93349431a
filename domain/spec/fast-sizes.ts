import type { Problem } from '../errors.ts';
import { AXES, type GridSpec } from './grid.ts';

/** The prime factors that the fast transforms handle. */
export const FAST_FACTORS = [2, 3, 5];

export function isFastSize(size: number): boolean {
  return size === 1 || FAST_FACTORS.some((it) => size % it === 0 && isFastSize(size / it));
}

/** For models that use the fast transforms along every axis. */
export function requireFastSizes({ cells }: GridSpec): Problem[] {
  const nearest = (size: number, direction: number): number =>
    isFastSize(size) ? size : nearest(size + direction, direction);
  return cells.flatMap((size, axis) => {
    if (isFastSize(size)) return [];
    const message =
      `${size} cells along ${AXES[axis]} cannot be used, as a count's only factors may be 2, 3 and 5; ` +
      `the nearest that work are ${nearest(size, -1)} and ${nearest(size, 1)}`;
    return [{ path: 'grid.cells', message }];
  });
}
