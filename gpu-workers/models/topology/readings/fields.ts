import { wgsl } from '../../../webgpu/kernel.ts';
import type { Workspace } from '../workspace.ts';

const SOURCE = wgsl(import.meta.url, 'fields.wgsl');
const FIELDS = ['u', 'v', 'w', 'speed', 'p', 'T', 'fixed', 'phi'];

/** Pressure is known only up to a constant, so it is given about its mean. */
export function fieldWriter(workspace: Workspace) {
  const { gpu, grid, uniforms, prescribed } = workspace;
  const choice = gpu.uniforms('Choice', { field: 'i32', meanPressure: 'f32' });
  const output = workspace.buffer('field', grid.cellCount);
  const states = (['phi', 'flow', 'temperature'] as const).map((it) => [it, workspace.state(it)]);
  const write = workspace
    .kernel([choice, SOURCE], 'writeField')
    .bind({ ...uniforms, ...Object.fromEntries(states), choice, prescribed, output }, grid.cells);
  return (name: string, meanPressure: number): GPUBuffer => {
    choice.set({ field: FIELDS.indexOf(name), meanPressure });
    write();
    return output;
  };
}
