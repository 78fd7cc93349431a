import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import { inOrder } from '../in-order.ts';
import type { PaddedGrid } from '../padded/padded-grid.ts';
import { unroll } from '../unroll.ts';
import { modeEigenvalue, type Basis } from './bases.ts';
import { LineTransform, RESPONSE_LAYOUT, type FieldSlot } from './line-transform.ts';

const ROW_SOLVE = unroll(wgsl(import.meta.url, 'row-solve.wgsl'), { LANES: 4 });

/** What a wall adds to the diagonal in place of a neighbour, and the first value that is free. */
const ROW_ENDS = {
  cosine: { stiffness: 0, firstUnknown: 0 },
  sine: { stiffness: 2, firstUnknown: 0 },
  'face-sine': { stiffness: 1, firstUnknown: 1 },
};

/**
 * The operator `identity - laplacian·L + biharmonic·L²`, with L the Laplacian at unit spacing.
 * If it is singular, a solution is determined up to a constant.
 */
export interface Operator {
  identity?: number;
  laplacian: number;
  /** Only for a solver of order 4. */
  biharmonic?: number;
  /** Only for a solver of order 4: leaves out the solution's mean. */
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

/**
 * Inverts a polynomial in the Laplacian directly. Fast transforms along y and z leave independent
 * rows, which are solved by elimination where they are tridiagonal, and otherwise by a transform.
 */
export class SpectralSolver {
  private readonly response;
  private readonly across: LineTransform[];
  private readonly solveRows: Dispatch[];

  /** `bases` go by axis. At order 4, the first cannot be `face-sine`. */
  constructor(
    private readonly padded: PaddedGrid,
    private readonly bases: Basis[],
    private readonly workspace: Workspace,
    order: 2 | 4 = 2,
  ) {
    this.response = padded.gpu.uniforms('Response', RESPONSE_LAYOUT);
    const [alongRows, ...across] = bases.map(
      (basis, axis) => new LineTransform(padded, axis, basis, workspace.scratch),
    );
    const [, ny, nz] = padded.grid.cells;
    const eigenvalues = Array.from({ length: ny * nz }, (_, row) => this.rowEigenvalue(row));
    this.across = across;
    this.solveRows =
      order === 2 && bases[0] !== 'periodic'
        ? [this.bindElimination(bases[0], eigenvalues)]
        : alongRows.filterRows(workspace.spectrum, this.response, eigenvalues);
  }

  setOperator({ identity = 0, laplacian, biharmonic = 0, dropsMean }: Operator): this {
    const meanGain = dropsMean || identity === 0 ? 0 : 1 / identity;
    this.response.set({ polynomial: [identity, laplacian, biharmonic], meanGain });
    return this;
  }

  /** Records a solve. It reads no ghosts, and leaves those of `solution` stale. */
  bind(rightSide: FieldSlot, solution: FieldSlot): () => void {
    const { across } = this;
    const spectrum = { buffer: this.workspace.spectrum };
    return inOrder(
      ...across.flatMap((it, order) => it.toModes(order === 0 ? rightSide : spectrum, spectrum)),
      ...this.solveRows,
      ...across.flatMap((it, order) =>
        it.fromModes(spectrum, order === across.length - 1 ? solution : spectrum),
      ),
    );
  }

  private rowEigenvalue(row: number): number {
    const [, ny, nz] = this.padded.grid.cells;
    const [, alongY, alongZ] = this.bases;
    const ofLayer = alongZ ? modeEigenvalue(alongZ, nz, Math.floor(row / ny)) : 0;
    return modeEigenvalue(alongY, ny, row % ny) + ofLayer;
  }

  private bindElimination(basis: keyof typeof ROW_ENDS, eigenvalues: number[]): Dispatch {
    const { padded, response, workspace } = this;
    const { gpu } = padded;
    const ends = gpu
      .uniforms('Ends', { stiffness: 'f32', firstUnknown: 'i32' })
      .set(ROW_ENDS[basis]);
    const rowEigenvalues = gpu.buffer(new Float32Array(eigenvalues));
    const buffers = { field: workspace.spectrum, inversePivots: workspace.scratch[0] };
    return padded
      .kernel({ source: [response, ends, ROW_SOLVE] })
      .bind({ response, ends, rowEigenvalues, ...buffers }, eigenvalues.length);
  }
}
