import type { VelocityComponent } from '../../../domain/models/allen-cahn/setup.ts';
import { sampleOnGrid, type Grid } from '../../../domain/spec/grid.ts';
import type { Velocity } from '../../numerics/allen-cahn/stepper.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';

const SCALE = wgsl(import.meta.url, 'scale.wgsl');

/**
 * A velocity given by formulas. Patterns are evaluated on the host, in float64, because software
 * adapters' sines are coarse; the kernel multiplies them by the amplitudes.
 */
export class PrescribedVelocity {
  patterns: Velocity = [];
  amplitudes = [1, 1, 1];
  private components: (VelocityComponent | undefined)[] = [];
  private readonly buffers: GPUBuffer[] = [];
  private readonly scalers: Dispatch[] = [];
  private readonly scaling;
  /** Buffers hold whole quads, so that they can be scaled four cells at a time. */
  private readonly quads: number;
  private scaled?: GPUBuffer;

  constructor(
    private readonly gpu: Gpu,
    private readonly grid: Grid,
  ) {
    this.quads = Math.ceil(grid.cellCount / 4);
    this.scaling = gpu.uniforms('Scaling', { factor: 'f32' });
  }

  adopt(components: (VelocityComponent | undefined)[]): void {
    this.patterns = components.map((component, axis) => {
      const isUnchanged = component?.patternKey === this.components[axis]?.patternKey;
      return isUnchanged ? this.patterns[axis] : component && this.fill(component, axis, 0);
    });
    this.components = components;
  }

  /** Returns whether the amplitudes changed. */
  moveTo(time: number): boolean {
    let changed = false;
    this.components.forEach((component, axis) => {
      if (component?.patternMoves) this.fill(component, axis, time);
      const amplitude = component?.amplitude(time) ?? 1;
      changed ||= amplitude !== this.amplitudes[axis];
      this.amplitudes[axis] = amplitude;
    });
    return changed;
  }

  /** One component at `time`, as a dense field. */
  snapshot(axis: number, time: number): GPUBuffer {
    const { gpu, quads, scaling } = this;
    const component = this.components[axis];
    if (component?.isSteady) return this.buffers[axis];
    const scaled = (this.scaled ??= gpu.buffer(4 * quads));
    if (!component) {
      gpu.clear(scaled);
      return scaled;
    }
    const pattern = component.patternMoves ? this.fill(component, axis, time) : this.buffers[axis];
    scaling.set({ factor: component.amplitude(time) });
    this.scalers[axis] ??= gpu
      .kernel({ source: [scaling, SCALE], textureReads: true })
      .bind({ scaling, pattern, scaled }, quads);
    this.scalers[axis]();
    return scaled;
  }

  private fill({ pattern }: VelocityComponent, axis: number, time: number): GPUBuffer {
    const buffer = (this.buffers[axis] ??= this.gpu.buffer(4 * this.quads));
    this.gpu.write(buffer, sampleOnGrid(this.grid, pattern, time));
    return buffer;
  }
}
