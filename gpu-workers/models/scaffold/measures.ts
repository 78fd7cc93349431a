import { readTotals } from '../../numerics/reduce.ts';
import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import { WALL_MARGIN } from './curvature.ts';
import type { PaddedGrid } from './padded-grid.ts';
import type { Relaxation, Scheme } from './relaxation.ts';

const SOURCE = wgsl(import.meta.url, 'measure.wgsl');

/** The diagnostics of the relaxed lattice, in voxel units, computed on the device. */
export class Measures {
  readonly curvature: GPUBuffer;
  private readonly normals: Record<string, GPUBuffer>;
  private readonly partials: GPUBuffer;
  private envelope?: GPUBuffer;
  private countedCells = 0;
  private passes!: Record<'findNormals' | 'findCurvature' | 'sumCurvature', Dispatch>;

  constructor(
    private readonly padded: PaddedGrid,
    private readonly fields: Pick<Relaxation, 'phi' | 'psi'>,
  ) {
    const names = ['normalX', 'normalY', 'normalZ'];
    this.normals = Object.fromEntries(names.map((name) => [name, padded.buffer(name)]));
    this.curvature = padded.buffer('curvature');
    this.partials = padded.gpu.buffer(4 * this.invocations);
  }

  /** Limits porosity and curvature to the cells marked 1, or to none in particular. */
  restrictTo(cells: Uint8Array | undefined): void {
    const { padded, curvature, normals, partials } = this;
    const { phi, psi } = this.fields;
    this.countedCells = cells?.reduce((sum, it) => sum + it, 0) ?? padded.grid.cellCount;
    if (cells) padded.write((this.envelope ??= padded.buffer('envelope')), new Float32Array(cells));
    const envelope = this.envelope ?? psi;
    const constants = { ...padded.constants, WALL_MARGIN, IS_CUT: cells !== undefined };
    const pass = (entry: string, bindings: Record<string, GPUBuffer>) =>
      padded.gpu
        .kernel({ source: [SOURCE], entry, constants })
        .bind({ ...normals, ...bindings }, this.invocations);
    this.passes = {
      findNormals: pass('findNormals', { phi, psi, envelope, partials }),
      findCurvature: pass('findCurvature', { curvature }),
      sumCurvature: pass('sumCurvature', { phi, curvature, envelope, partials }),
    };
  }

  updateCurvature(): void {
    this.passes.findNormals();
    this.passes.findCurvature();
  }

  async measure({ epsilon, beta }: Scheme) {
    const { gpu } = this.padded;
    this.updateCurvature();
    const bulk = await readTotals(gpu, this.partials, {
      well: 'sum',
      rises: 'sum',
      misfit: 'sum',
      solid: 'sum',
    });
    this.passes.sumCurvature();
    const surface = await readTotals(gpu, this.partials, {
      weight: 'sum',
      first: 'sum',
      second: 'sum',
      unused: 'sum',
    });
    const [mean, meanSquare] = [surface.first, surface.second].map(
      (sum) => sum / (surface.weight || 1),
    );
    return {
      energy: bulk.well / epsilon ** 2 + bulk.rises / 2 + (beta / 2) * bulk.misfit,
      solidFraction: bulk.solid / (this.countedCells || 1),
      meanCurvature: mean,
      curvatureSpread: Math.sqrt(Math.max(meanSquare - mean ** 2, 0)),
    };
  }

  private get invocations(): number {
    return (this.padded.pitch / 4) * this.padded.grid.cells[1] * this.padded.slabs;
  }
}
