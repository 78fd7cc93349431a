import { stagedReduction } from '../../numerics/reduce.ts';
import { wgsl, type Bindings, type Dispatch } from '../../webgpu/kernel.ts';
import { WALL_MARGIN } from './curvature.ts';
import type { PitchedGrid } from './pitched-grid.ts';
import type { Relaxation, Scheme } from './relaxation.ts';

const [PATCH, MEASURE, CURVATURE] = ['patch', 'measure', 'curvature'].map((name) =>
  wgsl(import.meta.url, `${name}.wgsl`),
);
/** A patch's crossings along one axis fill one word. */
const MOST_PATCH_ROWS = 8;

/** The diagnostics of the relaxed lattice, in voxel units, computed on the device. */
export class Measures {
  private readonly buffers: Record<string, GPUBuffer>;
  private readonly constants: Record<string, number>;
  private readonly patches: number;
  private readonly sumCurvature: Dispatch;
  private readonly reduceCells: () => void;
  private readonly reduceCurvature: () => void;
  private readonly totals: GPUBuffer;
  private measureCells!: Dispatch;
  private field?: { curvature: GPUBuffer; find: Dispatch };
  private envelope?: GPUBuffer;
  private countedCells = 0;

  constructor(
    private readonly padded: PitchedGrid,
    private readonly relaxation: Relaxation,
  ) {
    const { gpu, grid, pitch } = padded;
    const rows = Math.min(gpu.shape.rowsPerInvocation, MOST_PATCH_ROWS);
    const batch = 2 * gpu.shape.rowsPerInvocation;
    this.constants = { ...padded.constants, PATCH_ROWS: rows, BATCH: batch, WALL_MARGIN };
    this.patches = (pitch / 4) * Math.ceil(grid.cells[1] / rows) * grid.cells[2];
    this.buffers = {
      phi: relaxation.phi,
      normalX: padded.buffer('normal x'),
      normalY: padded.buffer('normal y'),
      normalZ: padded.buffer('normal z'),
      crossings: gpu.buffer(4 * this.patches),
      partials: gpu.buffer(4 * this.patches),
    };
    const batches = Math.ceil(this.patches / batch);
    this.sumCurvature = this.curvaturePass('sumCurvature', {}, batches);
    this.totals = gpu.buffer(8);
    [this.reduceCells, this.reduceCurvature] = [this.patches, batches].map((count, slot) =>
      stagedReduction(gpu, { partials: this.buffers.partials, count, result: this.totals, slot }),
    );
  }

  /** Limits porosity and curvature to the cells marked 1. Without marks, all cells count. */
  restrictTo(cells: Uint8Array | undefined): void {
    const { padded } = this;
    const { psi } = this.relaxation;
    this.countedCells = cells?.reduce((sum, it) => sum + it, 0) ?? padded.grid.cellCount;
    if (cells) padded.write((this.envelope ??= padded.buffer('envelope')), new Float32Array(cells));
    const constants = { ...this.constants, IS_CUT: cells !== undefined };
    this.measureCells = padded.gpu
      .kernel({ source: [PATCH, MEASURE], constants, textureReads: true })
      .bind({ ...this.buffers, psi, envelope: this.envelope ?? psi }, this.patches);
  }

  /** A padded field that is zero away from the interface. */
  curvature(): GPUBuffer {
    if (!this.field) {
      const curvature = this.padded.buffer('curvature');
      const find = this.curvaturePass('findCurvature', { curvature }, this.padded.grid.cellCount);
      this.field = { curvature, find };
    }
    this.measureCells();
    this.field.find();
    return this.field.curvature;
  }

  async measure({ epsilon, beta }: Scheme) {
    this.measureCells();
    this.reduceCells();
    this.sumCurvature();
    this.reduceCurvature();
    const [well, rises, misfit, solid, area, ...moments] = await this.padded.gpu.read(this.totals);
    const [mean, meanSquare] = moments.map((sum) => sum / (area || 1));
    return {
      energy: well / epsilon ** 2 + rises / 2 + (beta / 2) * misfit,
      solidFraction: solid / (this.countedCells || 1),
      meanCurvature: mean,
      curvatureSpread: Math.sqrt(Math.max(meanSquare - mean ** 2, 0)),
    };
  }

  private curvaturePass(entry: string, outputs: Bindings, extent: number): Dispatch {
    const kernel = this.padded.gpu.kernel({
      source: [PATCH, CURVATURE],
      entry,
      constants: this.constants,
      textureReads: true,
    });
    return kernel.bind({ ...this.buffers, ...outputs }, extent);
  }
}
