import { scalarGhosts } from '../../../numerics/padded/ghosts.ts';
import { inOrder } from '../../../numerics/in-order.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';

const SOURCE = wgsl(import.meta.url, 'potential.wgsl');

/** Computes, with its ghosts, the potential behind either diffusion or the capillary force. */
export function bindPotential(fields: Fields, potential: GPUBuffer, drives: 'diffusion' | 'force') {
  const purpose = fields.gpu
    .uniforms('Purpose', { isForce: 'i32' })
    .set({ isForce: Number(drives === 'force') });
  const { phase } = fields;
  return inOrder(
    fields.stencil([purpose, SOURCE], { purpose, phase, potential }),
    scalarGhosts(fields.padded, potential, 1),
  );
}
