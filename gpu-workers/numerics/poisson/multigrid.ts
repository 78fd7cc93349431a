import { wgsl, type Bindings, type Dispatch } from '../../webgpu/kernel.ts';
import type { PaddedGrid } from '../padded/padded-grid.ts';
import type { LinearSystem } from './conjugate-gradient.ts';

const SOURCE = wgsl(import.meta.url, 'multigrid.wgsl');
const SWEEPS = 2;

interface Level {
  cells: number[];
  /** Where its cells start in the shared buffers. */
  first: number;
}

const countOf = (cells: number[]) => cells.reduce((product, count) => product * count);

/**
 * The system -∇·(g ∇x) = b with no flux through walls, at unit spacing, preconditioned by one
 * symmetric red-black V(2,2) cycle. Vectors are dense. It takes any grid size.
 */
export class MultigridPoisson implements LinearSystem {
  readonly length: number;
  readonly residual: GPUBuffer;
  readonly preconditioned: GPUBuffer;
  /**
   * The caller writes g here, for each cell's lower faces in the order x, y, z, with zero on
   * walls, and then calls `coarsen`.
   */
  readonly conductances: GPUBuffer;

  private readonly levels: Level[];
  private readonly table: GPUBuffer;
  private readonly coarsening: Dispatch[];
  private readonly cycle: Dispatch[];

  constructor(private readonly padded: PaddedGrid) {
    const { gpu, grid } = padded;
    this.length = grid.cellCount;
    this.levels = [{ cells: grid.cells, first: 0 }];
    // Rounding up to whole vec4f values keeps the finest level apart from the others.
    const endOf = ({ cells, first }: Level) => first + 4 * Math.ceil(countOf(cells) / 4);
    for (let level = this.levels[0]; Math.max(...level.cells) > 2; this.levels.push(level)) {
      level = { cells: level.cells.map((count) => Math.ceil(count / 2)), first: endOf(level) };
    }
    const total = endOf(this.levels.at(-1)!);
    this.table = gpu.buffer(new Int32Array(this.levels.flatMap((it) => [...it.cells, it.first])));
    this.residual = gpu.buffer(total);
    this.preconditioned = gpu.buffer(total);
    this.conductances = gpu.buffer(total * grid.dimensions);
    this.coarsening = this.levels
      .slice(1)
      .map(({ cells }, level) => this.bind('coarsenConductances', cells, { level }));
    this.cycle = this.cycleFrom(0);
  }

  coarsen(): void {
    this.coarsening.forEach((dispatch) => dispatch());
  }

  precondition(): void {
    this.padded.gpu.clear(this.preconditioned);
    this.cycle.forEach((dispatch) => dispatch());
  }

  bindOperator(solution: GPUBuffer, product: GPUBuffer): Dispatch {
    return this.bind('multiply', this.levels[0].cells, { level: 0 }, { solution, product });
  }

  private cycleFrom(level: number): Dispatch[] {
    const { gpu, periodic } = this.padded;
    const { cells } = this.levels[level];
    if (countOf(cells) <= gpu.shape.valuesPerInvocation) {
      return [this.bind('cycleSmallLevels', [1, 1, 1], { level })];
    }
    const hasSeam = cells.some((count, axis) => periodic[axis] && count > 1 && count % 2 === 1);
    const sweep = (hasSeam ? [0, 1, 2, 3] : [0, 1]).map((colour) =>
      this.bind('relax', cells, { level, colour }),
    );
    const smoothing = Array.from({ length: SWEEPS }, () => sweep).flat();
    return [
      ...smoothing,
      this.bind('restrictResidual', this.levels[level + 1].cells, { level }),
      ...this.cycleFrom(level + 1),
      this.bind('prolong', cells, { level }),
      ...smoothing.toReversed(),
    ];
  }

  private bind(
    entry: string,
    cells: number[],
    settings: { level: number; colour?: number },
    overrides: Bindings = {},
  ): Dispatch {
    const { padded } = this;
    const stage = padded.gpu.uniforms('Stage', { level: 'i32', colour: 'i32' }).set(settings);
    const { table: levels, conductances, residual: rightSide, preconditioned: solution } = this;
    const bindings = { stage, levels, conductances, rightSide, solution, ...overrides };
    const options = { entry, source: [stage, SOURCE], constants: { SWEEPS } };
    return padded.kernel(options).bind(bindings, padded.runs(cells));
  }
}
