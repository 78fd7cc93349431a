import { inOrder } from '../../../numerics/in-order.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { PreconditionedSystem } from '../gcr-iteration.ts';
import { gcrSolver, type Solve } from '../gcr.ts';
import type { Level, Workspace } from '../workspace.ts';

const [CHILDREN, ROW, MULTIGRID] = ['../children.wgsl', 'row.wgsl', 'multigrid.wgsl'].map((file) =>
  wgsl(import.meta.url, file),
);

type LevelArrays = Level & Record<'rows' | 'weights' | 'load' | 'values' | 'spare', GPUBuffer>;

/** Solves the advection–diffusion system held in `rows`, by V(2,2) cycles inside GCR. */
export class HeatMultigrid {
  /** The finest operator, for the caller to assemble. */
  readonly operator: { rows: GPUBuffer; weights: GPUBuffer };
  /** Call after each assembly. */
  readonly coarsen: () => void;
  private readonly levels: LevelArrays[];
  private readonly system: PreconditionedSystem;

  constructor(private readonly workspace: Workspace) {
    this.levels = workspace.levels.map((level) => {
      const array = (name: string, lanes = 1) => workspace.array(`heat ${name}`, lanes, level);
      return {
        ...level,
        rows: array('rows', 1 + 2 * workspace.grid.dimensions),
        weights: array('weights'),
        load: array('load'),
        values: array('correction'),
        spare: array('spare'),
      };
    });
    const [top] = this.levels;
    this.operator = { rows: top.rows, weights: top.weights };
    this.coarsen = inOrder(...this.levels.slice(1).map((level) => this.bindCoarsening(level)));
    this.system = {
      name: 'heat',
      weights: top.weights,
      lastLaneShare: 1,
      residual: top.load,
      correction: top.values,
      image: top.spare,
      cycle: inOrder(() => workspace.gpu.clear(top.values), this.bindCycle(top)),
      apply: this.bindResidual(top, top.values, top.load, top.spare, true),
    };
  }

  /** `values` holds the given values and the first guess. */
  solverFor(values: GPUBuffer, load: GPUBuffer): Solve {
    const computeResidual = this.bindResidual(this.levels[0], values, load, this.system.residual);
    return gcrSolver(this.workspace, this.system, values, computeResidual);
  }

  private kernel(entry: string, LOAD_IS_ZERO = false) {
    const source = [this.workspace.sweeps[0], CHILDREN, ROW, MULTIGRID];
    return this.workspace.kernel(source, entry, { LOAD_IS_ZERO });
  }

  private bindCoarsening({ depth, uniform, lattice, rows, weights }: LevelArrays) {
    const { uniform: finer, rows: finerRows, weights: finerWeights } = this.levels[depth - 1];
    const bindings = { lattice: uniform, rows, weights, finer, finerRows, finerWeights };
    return this.kernel('coarsenRows').bind(bindings, lattice.cells);
  }

  private bindResidual(
    { uniform, lattice, rows, weights }: LevelArrays,
    values: GPUBuffer,
    load: GPUBuffer,
    residual: GPUBuffer,
    loadIsZero = false,
  ) {
    const bindings = { lattice: uniform, rows, weights, values, load, residual };
    return this.kernel('computeResidual', loadIsZero).bind(bindings, lattice.cells);
  }

  private bindCycle(level: LevelArrays): () => void {
    const { uniform: lattice, rows, weights, load, values, spare } = level;
    const [red, black] = this.workspace.sweeps.map((sweep) =>
      this.kernel('relaxColour').bind(
        { lattice, sweep, rows, weights, load, values },
        level.lattice.pairs,
      ),
    );
    const coarser = this.levels[level.depth + 1];
    // The last level is a single cell, which one relaxation solves.
    if (!coarser) return red;
    const smooth = inOrder(red, black, red, black);
    const coarse = { lattice: coarser.uniform, coarseLoad: coarser.load, values: coarser.values };
    return inOrder(
      smooth,
      this.bindResidual(level, values, load, spare),
      this.kernel('restrictResidual').bind(
        { ...coarse, finer: lattice, finerResidual: spare },
        coarser.lattice.cells,
      ),
      this.bindCycle(coarser),
      this.kernel('prolongCorrection').bind(
        { lattice, coarser: coarser.uniform, coarserValues: coarser.values, weights, values },
        level.lattice.cells,
      ),
      smooth,
    );
  }
}
