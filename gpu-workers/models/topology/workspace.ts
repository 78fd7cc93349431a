import type { Grid } from '../../../domain/spec/grid.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Kernel, type KernelOptions } from '../../webgpu/kernel.ts';
import type { Uniforms } from '../../webgpu/uniforms.ts';
import { Lattice } from './lattice.ts';
import { PHYSICS_LAYOUT } from './physics.ts';

const COMMON_SOURCE = ['lattice.wgsl', 'physics.wgsl'].map((it) => wgsl(import.meta.url, it));

export const FLOW_LANES = 4;
export const PRESCRIBED_LANES = 3;

/** The arrays that carry over from step to step, with their floats per site. */
const STATE_LANES = {
  phi: 1,
  /** The last step's change of φ. */
  increment: 1,
  /** The flow's pull on φ one step ago. */
  earlierDrive: 1,
  flow: FLOW_LANES,
  temperature: 1,
  adjointTemperature: 1,
  adjointFlow: FLOW_LANES,
};

type StateName = keyof typeof STATE_LANES;
export const STATE_NAMES = Object.keys(STATE_LANES) as StateName[];

export interface Level {
  depth: number;
  lattice: Lattice;
  /** The `lattice` binding. Sizes are uniforms, so that all levels share their pipelines. */
  uniform: Uniforms;
}

/**
 * What the parts of the solver share: the grid's levels, the physical constants, and buffers that
 * are allocated by name on first use, so that a run pays only for the physics it has.
 */
export class Workspace {
  /** From the spec's grid down to a single cell. */
  readonly levels: Level[] = [];
  readonly physics: Uniforms<typeof PHYSICS_LAYOUT>;
  /** The `sweep` binding for each colour of a red-black sweep. */
  readonly sweeps: Uniforms[];
  /** Compiled into kernels, since constant viscosity saves most of their loads. */
  variableViscosity = false;
  private readonly buffers = new Map<string, GPUBuffer>();

  constructor(
    readonly gpu: Gpu,
    readonly grid: Grid,
  ) {
    this.physics = gpu.uniforms('Physics', PHYSICS_LAYOUT);
    this.sweeps = [0, 1].map((colour) => gpu.uniforms('Sweep', { colour: 'u32' }).set({ colour }));
    for (let lattice = new Lattice(grid.cells, grid.dimensions); ; lattice = lattice.coarser()) {
      const uniform = gpu.uniforms('Lattice', { cells: 'vec3i' }).set({ cells: lattice.cells });
      this.levels.push({ depth: this.levels.length, lattice, uniform });
      if (Math.max(...lattice.cells) === 1) break;
    }
  }

  get finest(): Level {
    return this.levels[0];
  }

  /** The bindings of a kernel that works on the spec's own grid. */
  get uniforms() {
    return { lattice: this.finest.uniform, physics: this.physics };
  }

  get prescribed(): GPUBuffer {
    return this.array('prescribed', PRESCRIBED_LANES);
  }

  /** The body force on each face, scaled like the momentum equation. */
  get force(): GPUBuffer {
    return this.array('force', FLOW_LANES);
  }

  /** δΘ/δφ, for the heat objective Θ. */
  get heatSensitivity(): GPUBuffer {
    return this.array('heatSensitivity');
  }

  state(name: StateName): GPUBuffer {
    return this.array(name, STATE_LANES[name]);
  }

  isAllocated(name: StateName): boolean {
    return this.buffers.has(`${name}@0`);
  }

  array(name: string, lanes = 1, { depth, lattice } = this.finest): GPUBuffer {
    return this.buffer(`${name}@${depth}`, lanes * lattice.siteCount);
  }

  buffer(name: string, values: number): GPUBuffer {
    if (!this.buffers.has(name)) this.buffers.set(name, this.gpu.buffer(values, name));
    return this.buffers.get(name)!;
  }

  kernel(source: KernelOptions['source'], entry: string, constants = {}): Kernel {
    return this.gpu.kernel({
      source: [this.finest.uniform, this.physics, ...COMMON_SOURCE, ...source],
      entry,
      constants: {
        DIMENSIONS: this.grid.dimensions,
        VARIABLE_VISCOSITY: this.variableViscosity,
        ...constants,
      },
    });
  }
}
