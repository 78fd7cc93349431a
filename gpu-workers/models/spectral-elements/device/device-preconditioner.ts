import { wgsl, type Dispatch } from '../../../webgpu/kernel.ts';
import { CONDITIONS, type System } from '../equations/system.ts';
import type { Preconditioner } from '../linear/preconditioner.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { padded, type DeviceLayout } from './device-layout.ts';

const SOURCE = wgsl(import.meta.url, 'preconditioner.wgsl');

/** Applies, in float32, a preconditioner that was built in float64. */
export class DevicePreconditioner {
  private readonly stages: Dispatch[];
  private readonly blocks: GPUBuffer;

  constructor(
    private readonly layout: DeviceLayout,
    private readonly space: StripSpace,
    private readonly system: System,
    private readonly preconditioner: Preconditioner,
    { residual, preconditioned }: Record<'residual' | 'preconditioned', GPUBuffer>,
  ) {
    const size = residual.size / 4;
    this.blocks = layout.buffer(size * preconditioner.blockSize, 'blocks');
    const applyBlocks = (input: GPUBuffer, output: GPUBuffer) =>
      this.kernel('applyBlocks', 'y').bind({ input, output, blocks: this.blocks }, size / 4);
    if (!preconditioner.isModal) {
      this.stages = [applyBlocks(residual, preconditioned)];
      return;
    }
    const scratch = layout.buffer(size, 'modes');
    this.stages = [
      this.transform('y', 'to modes', residual, preconditioned),
      this.transform('x', 'to modes', preconditioned, scratch),
      applyBlocks(scratch, preconditioned),
      this.transform('y', 'from modes', preconditioned, scratch),
      this.transform('x', 'from modes', scratch, preconditioned),
    ];
  }

  /** Takes over the host's current blocks. */
  refresh(): void {
    this.layout.upload(this.blocks, this.preconditioner.inverse);
  }

  apply(): void {
    for (const stage of this.stages) stage();
  }

  private transform(
    axis: 'x' | 'y',
    way: 'to modes' | 'from modes',
    input: GPUBuffer,
    output: GPUBuffer,
  ): Dispatch {
    const { layout, space, system } = this;
    const { dofs } = space.mesh[axis];
    const depth = padded(dofs);
    const [dofStep, modeStep] = way === 'to modes' ? [depth, 1] : [1, depth];
    const entries = new Float32Array(system.unknowns.length * depth * depth);
    system.unknowns.forEach((name, unknown) => {
      space.mesh.modes[CONDITIONS[name].wall][axis].vectors.values.forEach((value, index) => {
        const [dof, mode] = [Math.floor(index / dofs), index % dofs];
        entries[unknown * depth * depth + dof * dofStep + mode * modeStep] = value;
      });
    });
    const matrices = layout.buffer(entries, `${way} along ${axis}`);
    const planes = system.unknowns.length * space.t.dofs;
    const tiles = (planes * layout.planeSize) / 16;
    return this.kernel('transform', axis).bind({ input, output, matrices }, tiles);
  }

  /** For planes whose rows run across `axis`. */
  private kernel(entry: string, axis: 'x' | 'y') {
    const { gpu, planeSize } = this.layout;
    const depth = padded(this.space.mesh[axis].dofs);
    const constants = {
      DEPTH: depth,
      BREADTH: planeSize / depth,
      TIME_SHAPES: this.space.t.dofs,
      BLOCK_SIZE: this.preconditioner.blockSize,
    };
    return gpu.kernel({ source: [SOURCE], entry, constants, textureReads: true });
  }
}
