import { slidingAxis, periodicAxes, wallsByAxis } from '../../../domain/models/two-phase/walls.ts';
import type { TwoPhaseSpec } from '../../../domain/models/two-phase/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { scalarGhosts, VelocityBoundary } from '../../numerics/padded/ghosts.ts';
import {
  GHOST_LAYERS,
  PaddedGrid,
  type StencilOptions,
} from '../../numerics/padded/padded-grid.ts';
import { createWorkspace, type Workspace } from '../../numerics/transforms/spectral-solver.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import type { Bindings, Dispatch } from '../../webgpu/kernel.ts';
import type { SolverState } from '../solver.ts';
import { COEFFICIENT_LAYOUT, type Coefficients } from './coefficients.ts';

const MOTION = ['velocity', 'inertia', 'pressure', 'pressureEstimate'] as const;
const SAVED = ['phase', ...MOTION] as const;

/** The state on the device, and what every part of the step shares. */
export class Fields {
  readonly padded: PaddedGrid;
  readonly coefficients: Coefficients;
  readonly workspace: Workspace;
  /** c, half a step behind the velocity. */
  readonly phase: GPUBuffer;
  /** Each component sits on the cells' lower faces along its own axis. */
  readonly velocity: GPUBuffer;
  /** u·∇u of the last step. */
  readonly inertia: GPUBuffer;
  /** Without the ambient fluid's hydrostatic part, and up to a constant. */
  readonly pressure: GPUBuffer;
  /** The guess for the coming step. */
  readonly pressureEstimate: GPUBuffer;
  /** Scalar fields that hold nothing from one part of the step to the next. */
  readonly scratch: GPUBuffer[];
  readonly walls: VelocityBoundary;
  /** The same walls at rest, for changes in velocity. */
  readonly restingWalls: VelocityBoundary;
  readonly fillPhaseGhosts: Dispatch;
  readonly fillVelocityGhosts: Dispatch;
  readonly fillEstimateGhosts: Dispatch;

  constructor(
    readonly gpu: Gpu,
    spec: TwoPhaseSpec,
  ) {
    const grid = resolveGrid(spec.grid);
    const padded = (this.padded = new PaddedGrid(gpu, grid, periodicAxes(spec)));
    this.coefficients = gpu.uniforms('Coefficients', COEFFICIENT_LAYOUT);
    this.workspace = createWorkspace(padded);
    this.phase = padded.buffer();
    this.velocity = padded.buffer(grid.dimensions);
    this.inertia = padded.buffer(grid.dimensions);
    this.pressure = padded.buffer();
    this.pressureEstimate = padded.buffer();
    this.scratch = [padded.buffer(), padded.buffer()];
    this.walls = new VelocityBoundary(padded);
    this.restingWalls = setWalls(new VelocityBoundary(padded), spec, 0);
    this.fillPhaseGhosts = scalarGhosts(padded, this.phase, GHOST_LAYERS);
    this.fillVelocityGhosts = this.walls.ghosts(this.velocity, 2);
    this.fillEstimateGhosts = scalarGhosts(padded, this.pressureEstimate, 1);
  }

  /** `speedFactor` turns the spec's wall speeds into the device's units. */
  moveWalls(spec: TwoPhaseSpec, speedFactor: number): void {
    setWalls(this.walls, spec, speedFactor);
    this.fillVelocityGhosts();
  }

  stopFluid(): void {
    for (const name of MOTION) this.gpu.clear(this[name]);
  }

  /** Binds a stencil kernel that may read the uniform `coefficients`. */
  stencil(
    source: StencilOptions['source'],
    bindings: Bindings,
    options: Omit<StencilOptions, 'source'> = {},
  ): Dispatch {
    const { coefficients } = this;
    const declaration = 'var<uniform> coefficients: Coefficients;';
    return this.padded.stencil(
      { source: [coefficients, declaration, ...source], ...options },
      { coefficients, ...bindings },
    );
  }

  async save(): Promise<SolverState['arrays']> {
    const arrays: SolverState['arrays'] = {};
    for (const name of SAVED) arrays[name] = await this.padded.read(this[name]);
    return arrays;
  }

  restore(arrays: SolverState['arrays']): void {
    for (const name of SAVED) this.padded.write(this[name], arrays[name] as Float32Array);
    this.fillPhaseGhosts();
    this.fillVelocityGhosts();
    this.fillEstimateGhosts();
  }
}

function setWalls(boundary: VelocityBoundary, spec: TwoPhaseSpec, speedFactor: number) {
  const walls = wallsByAxis(spec);
  return boundary.set((component, axis) =>
    walls[axis].map(({ type, speed }) => {
      if (type === 'free-slip') return 'slip';
      return component === slidingAxis(axis) ? speed * speedFactor : 0;
    }),
  );
}
