import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import type { PaddedGrid } from './padded-grid.ts';

const SOURCE = wgsl(import.meta.url, 'ghosts.wgsl');

/** A velocity component's value on a wall, or 'slip' if its gradient vanishes there. */
type WallValue = number | 'slip';

/** Fills so many layers of a cell-centred field's ghosts with mirror or periodic images. */
export function scalarGhosts(padded: PaddedGrid, values: GPUBuffer, layers: number): Dispatch {
  const mirrors = Array.from({ length: padded.grid.dimensions }, () => [1, 1, 0, 0]);
  const reflections = padded.gpu.buffer(new Float32Array(mirrors.flat()));
  return bindFill(padded, values, reflections, { layers, staggered: 0 });
}

/** The boundary conditions of a staggered velocity, which never passes through a wall. */
export class VelocityBoundary {
  private readonly reflections: GPUBuffer;

  constructor(private readonly padded: PaddedGrid) {
    this.reflections = padded.gpu.buffer(4 * padded.grid.dimensions ** 2);
  }

  /** `tangential` gives a component's values on the lower and upper wall of another axis. */
  set(tangential: (component: number, axis: number) => WallValue[]): this {
    const { gpu, grid, periodic } = this.padded;
    const axes = [0, 1, 2].slice(0, grid.dimensions);
    const reflection = (component: number, axis: number) => {
      if (periodic[axis]) return [1, 1, 0, 0];
      const walls = component === axis ? [0, 0] : tangential(component, axis);
      const signs = walls.map((wall) => (wall === 'slip' ? 1 : -1));
      return [...signs, ...walls.map((wall) => (wall === 'slip' ? 0 : 2 * wall))];
    };
    const rules = axes.flatMap((component) => axes.flatMap((axis) => reflection(component, axis)));
    gpu.write(this.reflections, new Float32Array(rules));
    return this;
  }

  ghosts(velocity: GPUBuffer, layers: number): Dispatch {
    return bindFill(this.padded, velocity, this.reflections, { layers, staggered: 1 });
  }
}

function bindFill(
  padded: PaddedGrid,
  values: GPUBuffer,
  reflections: GPUBuffer,
  settings: { layers: number; staggered: number },
): Dispatch {
  const { gpu, grid } = padded;
  const fill = gpu.uniforms('Fill', { layers: 'i32', staggered: 'i32' }).set(settings);
  const [nx, ny, nz] = padded.extent(settings.layers);
  const lines = (nx * ny * nz) / Math.min(nx, ny, grid.dimensions === 3 ? nz : Infinity);
  return padded
    .kernel({ source: [fill, SOURCE], workgroupSize: [gpu.shape.workgroupSize, 1, 1] })
    .bind({ fill, reflections, values }, [lines, grid.dimensions, values.size / 4 / padded.size]);
}
