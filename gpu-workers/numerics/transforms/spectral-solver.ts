import type { Dispatch } from '../../webgpu/kernel.ts';
import type { PaddedGrid } from '../padded/padded-grid.ts';
import { modeEigenvalue, type Basis } from './bases.ts';
import { LineTransform, RESPONSE_LAYOUT, type FieldSlot } from './line-transform.ts';

/** The operator `identity - laplacian·L + biharmonic·L²`, with L the Laplacian at unit spacing. */
export interface Operator {
  identity?: number;
  laplacian?: number;
  biharmonic?: number;
  /** Gives the solution zero mean. An operator with no `identity` term always does. */
  dropsMean?: boolean;
}

/** Buffers that solvers on one grid share. */
export interface Workspace {
  spectrum: GPUBuffer;
  scratch: GPUBuffer[];
}

export function createWorkspace(padded: PaddedGrid): Workspace {
  return { spectrum: padded.buffer(), scratch: [padded.buffer(), padded.buffer()] };
}

/** The bases of a cell-centred field with mirror or periodic ghosts. */
export function scalarBases({ grid, periodic }: PaddedGrid): Basis[] {
  return periodic.slice(0, grid.dimensions).map((wraps) => (wraps ? 'periodic' : 'cosine'));
}

/** Inverts a polynomial in the Laplacian directly, by fast transforms along every axis. */
export class SpectralSolver {
  private readonly response;
  private readonly transforms: LineTransform[];

  /** At most one of the bases, which go by axis, may be `face-sine`. */
  constructor(
    private readonly padded: PaddedGrid,
    private readonly bases: Basis[],
    private readonly workspace: Workspace,
  ) {
    this.response = padded.gpu.uniforms('Response', RESPONSE_LAYOUT);
    this.transforms = bases.map(
      (basis, axis) => new LineTransform(padded, axis, basis, workspace.scratch, this.response),
    );
  }

  setOperator({ identity = 0, laplacian = 0, biharmonic = 0, dropsMean }: Operator): this {
    const meanGain = dropsMean || identity === 0 ? 0 : 1 / identity;
    this.response.set({ polynomial: [identity, laplacian, biharmonic], meanGain });
    return this;
  }

  /** Records a solve. It reads no ghosts, and leaves those of `solution` stale. */
  bind(rightSide: FieldSlot, solution: FieldSlot): () => void {
    const { bases, transforms } = this;
    const { cells } = this.padded.grid;
    const spectrum = { buffer: this.workspace.spectrum };
    // Lines along x are the slowest to load, so they take the shorter, filtering route if they can.
    const inner = bases.findIndex((basis) => basis !== 'face-sine');
    const outer = bases.map((_, axis) => axis).filter((axis) => axis !== inner);
    const acrossEigenvalue = (cell: number[]) =>
      outer.reduce((sum, axis) => sum + modeEigenvalue(bases[axis], cells[axis], cell[axis]), 0);
    const passes: Dispatch[] = [
      ...outer.flatMap((axis, order) =>
        transforms[axis].toModes(order === 0 ? rightSide : spectrum, spectrum),
      ),
      ...transforms[inner].filter(spectrum, spectrum, acrossEigenvalue),
      ...outer.flatMap((axis, order) =>
        transforms[axis].fromModes(spectrum, order === outer.length - 1 ? solution : spectrum),
      ),
    ];
    return () => passes.forEach((pass) => pass());
  }
}
