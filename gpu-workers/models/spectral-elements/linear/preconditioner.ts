import { CONDITIONS, type FieldName, type System } from '../equations/system.ts';
import type { Pacer } from '../pacer.ts';

/**
 * A block-diagonal approximate inverse. A system's vector is a stack of planes, ordered
 * [unknown][t]; a block couples `blockSize` consecutive planes at one place in the plane. It is
 * zero in the rows and columns of fixed degrees of freedom, which is all that keeps them fixed.
 */
export interface Preconditioner {
  /** The blocks act on the mesh's modes, not on its degrees of freedom. */
  readonly isModal: boolean;
  readonly blockSize: number;
  /** Ordered [plane][plane within its block][y][x]. */
  readonly inverse: Float64Array;

  reset(): void;
  /** Takes in one element's coefficients, one array for each term. */
  addElement(element: number, coefficients: Float64Array[]): void;
  /** Fills `inverse` from the elements added since `reset`. */
  invert(pacer: Pacer): Promise<void>;
}

/** Whether an unknown's plane for time shape `t` is given by the strip before. */
export function isStartPlane(name: FieldName, t: number): boolean {
  return t === 0 && CONDITIONS[name].evolves;
}

/** The pairs of terms, by index and first ≤ second, whose product is a summand of LᵀL. */
export function termPairs({ terms }: System): [number, number][] {
  return terms.flatMap(({ equation }, first) =>
    terms.flatMap((other, second): [number, number][] =>
      second >= first && other.equation === equation ? [[first, second]] : [],
    ),
  );
}
