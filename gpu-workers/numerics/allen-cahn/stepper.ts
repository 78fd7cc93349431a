import type { Grid } from '../../../domain/spec/grid.ts';
import type { SolverState } from '../../models/solver.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Bindings } from '../../webgpu/kernel.ts';
import { gridSource } from '../grid-source.ts';
import { quadSource, quadsPerRow } from '../quads/quads.ts';
import { stagedReduction } from '../reduce.ts';

const [MASS, STENCILS, STAGE, BALANCE, RESOLVE] = [
  'mass',
  'stencils',
  'stage',
  'balance',
  'resolve',
].map((name) => wgsl(import.meta.url, `${name}.wgsl`));

/** M(φ) as a + bφ². */
const MOBILITIES = { constant: [1, 0], standard: [1, -1], nonstandard: [0, 1], none: [0, 0] };

interface AllenCahnScheme {
  dt: number;
  epsilon: number;
  mobility: keyof typeof MOBILITIES;
  mobilityScale: number;
  antiCurvature: boolean;
  conserveMass: boolean;
  advection: 'upwind1' | 'upwind5';
  integrator: 'euler' | 'rk3';
}

/** Dense velocity components at cell centres. One that is left out is zero, and costs nothing. */
export type Velocity = (GPUBuffer | undefined)[];

/** The conservative Allen–Cahn equation on square cells, with at least four along each axis. */
export class AllenCahnStepper {
  private readonly params;
  private readonly layout: string[];
  private readonly extent: number[];
  private readonly rows: number;
  private readonly phi: GPUBuffer[];
  private readonly mass: GPUBuffer;
  private readonly sums: GPUBuffer;
  private readonly balance: () => void;
  private readonly resolvers: (() => void)[];
  private scratch?: GPUBuffer;
  private stages: (() => void)[][] = [];
  private structure: unknown[] = [];
  private current = 0;

  /** `field` is a dense buffer: `load` reads φ from it, and `resolve` writes φ to it. */
  constructor(
    private readonly gpu: Gpu,
    private readonly grid: Grid,
    periodic: readonly boolean[],
    readonly field: GPUBuffer,
  ) {
    const [, ny, nz] = grid.cells;
    this.params = gpu.uniforms('Params', {
      courant: 'vec3f',
      reaction: 'f32',
      mobility: 'vec2f',
      conserveMass: 'u32',
      zero: 'u32',
    });
    this.layout = [gridSource(grid, periodic), MASS];
    this.rows = 2 * gpu.shape.rowsPerInvocation;
    this.extent = [quadsPerRow(grid), Math.ceil(ny / this.rows), nz];
    this.phi = [gpu.buffer(grid.cellCount), gpu.buffer(grid.cellCount)];
    this.mass = gpu.buffer(2);
    const invocations = this.extent.reduce((product, count) => product * count);
    this.sums = gpu.buffer(4 * invocations);
    this.balance = this.bindBalance(invocations);
    const resolve = gpu.kernel({
      source: [...this.layout, quadSource(grid, ['phi'], ['next']), RESOLVE],
      constants: { ROWS: this.rows },
      textureReads: true,
    });
    this.resolvers = this.phi.map((phi) =>
      resolve.bind({ phi, next: field, mass: this.mass }, this.extent),
    );
  }

  /** `velocityScale` multiplies each component. Changing only numbers is cheap. */
  configure(scheme: AllenCahnScheme, velocity: Velocity, velocityScale = [1, 1, 1]): void {
    const { h } = this.grid;
    const rate = (scheme.dt * scheme.mobilityScale) / h ** 2;
    this.params.set({
      courant: velocityScale.map((scale) => (scale * scheme.dt) / h),
      reaction: (h / scheme.epsilon) ** 2,
      mobility: MOBILITIES[scheme.mobility].map((coefficient) => coefficient * rate),
      conserveMass: Number(scheme.conserveMass),
    });
    const [u, v, w] = velocity;
    const structure = [scheme.antiCurvature, scheme.advection, scheme.integrator, u, v, w];
    if (structure.every((it, index) => it === this.structure[index])) return;
    this.structure = structure;
    this.stages = [0, 1].map((parity) => this.bindStages(scheme, velocity, parity));
  }

  /** Continues from the values in `field`, and conserves their mass from here on. */
  load(): void {
    this.gpu.copy(this.field, this.phi[this.current], this.grid.cellCount);
    this.gpu.clear(this.mass);
  }

  step(): void {
    for (const stage of this.stages[this.current]) stage();
    this.balance();
    this.current ^= 1;
  }

  resolve(): void {
    this.resolvers[this.current]();
  }

  async save(): Promise<SolverState['arrays']> {
    const { gpu } = this;
    return {
      uncorrectedPhi: await gpu.read(this.phi[this.current]),
      mass: await gpu.read(this.mass),
    };
  }

  restore({ uncorrectedPhi, mass }: SolverState['arrays']): void {
    this.gpu.write(this.phi[this.current], uncorrectedPhi);
    this.gpu.write(this.mass, mass);
  }

  private bindStages(scheme: AllenCahnScheme, [u, v, w]: Velocity, parity: number) {
    const { gpu, grid, params, mass, sums } = this;
    const [start, end] = [this.phi[parity], this.phi[parity ^ 1]];
    const quads = quadSource(grid, ['phi', 'start', 'u', 'v', 'w'], ['next']);
    const stage = (phi: GPUBuffer, next: GPUBuffer, startShare: number, isLast: boolean) => {
      const constants = {
        ROWS: this.rows,
        ANTI_CURVATURE: scheme.antiCurvature,
        FIFTH_ORDER: scheme.advection === 'upwind5',
        MOVES_X: u !== undefined,
        MOVES_Y: v !== undefined,
        MOVES_Z: w !== undefined,
        FIRST_STAGE: phi === start,
        LAST_STAGE: isLast,
        START_SHARE: startShare,
      };
      // An absent component is never read, but still needs some buffer bound.
      const velocity = { u: u ?? phi, v: v ?? phi, w: w ?? phi };
      const bindings: Bindings = { params, mass, sums, phi, start, next, ...velocity };
      const source = [params, ...this.layout, quads, STENCILS, STAGE];
      return gpu.kernel({ source, constants, textureReads: true }).bind(bindings, this.extent);
    };
    if (scheme.integrator === 'euler') return [stage(start, end, 0, true)];
    const scratch = (this.scratch ??= gpu.buffer(grid.cellCount));
    return [
      stage(start, end, 0, false),
      stage(end, scratch, 3 / 4, false),
      stage(scratch, end, 1 / 3, true),
    ];
  }

  private bindBalance(invocations: number): () => void {
    const { gpu, params, mass } = this;
    const bind = (sums: GPUBuffer, count: number) =>
      gpu
        .kernel({ source: [params, MASS, BALANCE], constants: { COUNT: count } })
        .bind({ params, sums, mass }, 1);
    if (invocations <= 8 * gpu.shape.valuesPerInvocation) return bind(this.sums, invocations);
    const result = gpu.buffer(4);
    const reduce = stagedReduction(gpu, { partials: this.sums, count: invocations, result });
    const balance = bind(result, 1);
    return () => {
      reduce();
      balance();
    };
  }
}
