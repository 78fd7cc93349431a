import { inOrder } from '../../../numerics/in-order.ts';
import { stagedReduction } from '../../../numerics/reduce.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Workspace } from '../workspace.ts';

const SOURCE = wgsl(import.meta.url, 'gauge.wgsl');

/** Pressure is free up to a constant. One left over from a blocked design would drown its digits. */
export function pressureCentring(workspace: Workspace, flow: GPUBuffer): () => void {
  const { gpu, grid, finest } = workspace;
  const RUN = gpu.shape.valuesPerInvocation;
  const count = Math.ceil(finest.lattice.siteCount / RUN);
  const partials = workspace.buffer('pressure partials', 4 * count);
  const total = workspace.buffer('pressure total', 4);
  const kernel = (entry: string) => workspace.kernel([SOURCE], entry, { RUN });
  return inOrder(
    kernel('sumPressure').bind({ flow, partials }, count),
    stagedReduction(gpu, { partials, count, result: total }),
    kernel('subtractMean').bind({ lattice: finest.uniform, flow, total }, grid.cells),
  );
}
