import { inOrder } from '../../../numerics/in-order.ts';
import { scalarGhosts } from '../../../numerics/padded/ghosts.ts';
import { GHOST_LAYERS } from '../../../numerics/padded/padded-grid.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';

const SOURCE = wgsl(import.meta.url, 'advect.wgsl');

/** Carries c with the flow: fifth order in space, and three Runge–Kutta stages in time. */
export function bindAdvection(fields: Fields): () => void {
  const { gpu, padded, phase: start, velocity } = fields;
  const [first, second] = fields.scratch;
  const stageOf = (phase: GPUBuffer, next: GPUBuffer, fraction: number) => {
    const stage = gpu.uniforms('Stage', { fraction: 'f32' }).set({ fraction });
    return inOrder(
      fields.stencil([stage, SOURCE], { stage, phase, velocity, start, next }),
      scalarGhosts(padded, next, GHOST_LAYERS),
    );
  };
  return inOrder(
    stageOf(start, first, 1 / 3),
    stageOf(first, second, 1 / 2),
    stageOf(second, first, 1),
    () => gpu.copy(first, start),
  );
}
