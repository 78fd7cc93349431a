import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import type { PaddedGrid } from './padded-grid.ts';

const SOURCE = wgsl(import.meta.url, 'dense-copy.wgsl');
const VIEW_LAYOUT = { firstValue: 'i32', toUpperFace: 'i32', scale: 'f32', zero: 'f32' } as const;

/** A padded field's values at cell centres, in a dense buffer in C order. */
export class DenseCopy {
  readonly dense: GPUBuffer;
  /** Fills `dense`. A staggered component's ghosts must be current. */
  readonly gather: Dispatch;
  private readonly view;
  private scatterDispatch?: Dispatch;

  /** `component` picks one of a staggered vector, which is averaged from its two faces. */
  constructor(
    private readonly padded: PaddedGrid,
    private readonly source: GPUBuffer,
    component?: number,
  ) {
    this.dense = padded.gpu.buffer(padded.grid.cellCount);
    this.view = padded.gpu.uniforms('View', VIEW_LAYOUT).set({
      firstValue: (component ?? 0) * padded.size,
      toUpperFace: component === undefined ? 0 : padded.strides[component],
      scale: 1,
    });
    this.gather = this.bind('gather');
  }

  /** Makes `gather` write `scale × (value − zero)`. */
  rescale(scale: number, zero = 0): this {
    this.view.set({ scale, zero });
    return this;
  }

  /** Copies `dense` back as it is, and leaves the ghosts stale. */
  scatter(): void {
    (this.scatterDispatch ??= this.bind('scatter'))();
  }

  private bind(entry: string): Dispatch {
    const { padded, view, dense } = this;
    const kernel = padded.kernel({ entry, source: [view, SOURCE] });
    return kernel.bind({ view, padded: this.source, dense }, padded.runs());
  }
}
