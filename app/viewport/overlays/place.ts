import type { Pair } from '../../../domain/view/projection.ts';

/** Where a point of the domain is in a picture, if it is in sight. */
export type Locate = (point: number[]) => Pair | undefined;

export const placedAt = ([left, top]: Pair) => ({ left, top });
