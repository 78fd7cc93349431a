import { MATH_SOURCE } from '../../../numerics/grid-source.ts';
import { stagedReduction } from '../../../numerics/reduce.ts';
import type { Gpu } from '../../../webgpu/gpu.ts';
import { wgsl, type Bindings } from '../../../webgpu/kernel.ts';
import type { Uniforms } from '../../../webgpu/uniforms.ts';
import type { System } from '../equations/system.ts';
import type { LinearSolver, Solution, SolveControl } from '../linear/linear-solver.ts';
import type { Preconditioner } from '../linear/preconditioner.ts';
import { dot } from '../space/contraction.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { DeviceLayout } from './device-layout.ts';
import { DeviceOperator } from './device-operator.ts';
import { DevicePreconditioner } from './device-preconditioner.ts';

const SOURCE = wgsl(import.meta.url, 'conjugate-gradients.wgsl');
const LIMITS = { squaredTolerance: 'f32', maxIterations: 'f32' } as const;
const STATUS_VALUES = 5;
const PRODUCTS_PER_INVOCATION = 16;
/** Keeps the device's float32 stop rule on the safe side of the host's float64 one. */
const TOLERANCE_MARGIN = 1 - 1e-6;

/** Conjugate gradients in float32, on WebGPU. The Newton passes refine its result in float64. */
export class DeviceSolver implements LinearSolver {
  private readonly layout: DeviceLayout;
  private readonly operator: DeviceOperator;
  private readonly preconditioner: DevicePreconditioner;
  private readonly limits: Uniforms<typeof LIMITS>;
  private readonly buffers: Record<'correction' | 'residual' | 'direction' | 'status', GPUBuffer>;
  private readonly begin: (() => void)[];
  private readonly iteration: (() => void)[];
  private readonly correction: Float64Array;

  /** A real GPU finishes an iteration sooner than the host can look, so it takes several. */
  constructor(
    private readonly gpu: Gpu,
    space: StripSpace,
    system: System,
    preconditioner: Preconditioner,
    private readonly iterationsPerRead = gpu.adapter.software ? 1 : 8,
  ) {
    const layout = (this.layout = new DeviceLayout(gpu, space.mesh));
    const size = system.unknowns.length * space.t.dofs * layout.planeSize;
    const [correction, residual, direction, product, preconditioned] = [
      'correction',
      'residual',
      'direction',
      'product',
      'preconditioned',
    ].map((label) => layout.buffer(size, label));
    const count = Math.ceil(size / 4 / PRODUCTS_PER_INVOCATION);
    const partials = layout.buffer(4 * count, 'partials');
    const total = layout.buffer(4, 'total');
    const status = layout.buffer(STATUS_VALUES, 'status');
    const limits = (this.limits = gpu.uniforms('Limits', LIMITS));
    this.buffers = { correction, residual, direction, status };
    this.correction = new Float64Array(system.unknowns.length * space.fieldSize);
    this.operator = new DeviceOperator(layout, space, system, { direction, product });
    this.preconditioner = new DevicePreconditioner(layout, space, system, preconditioner, {
      residual,
      preconditioned,
    });

    const source = [limits, MATH_SOURCE, SOURCE];
    const constants = { LENGTH: size / 4, RUN: PRODUCTS_PER_INVOCATION };
    const run = (entry: string, bindings: Bindings, extent: number) =>
      gpu.kernel({ source, entry, constants }).bind(bindings, extent);
    const sum = stagedReduction(gpu, { partials, count, result: total });
    const dotProduct = (left: GPUBuffer, right: GPUBuffer) => [
      run('multiply', { left, right, partials }, count),
      sum,
    ];
    const precondition = [
      () => this.preconditioner.apply(),
      ...dotProduct(residual, preconditioned),
    ];
    this.begin = [...precondition, run('begin', { status, total }, 1)];
    this.iteration = [
      run('turn', { status, direction, preconditioned }, size / 4),
      () => this.operator.apply(),
      ...dotProduct(direction, product),
      run('descend', { status, total, correction, residual, direction, product }, size / 4),
      ...precondition,
      run('review', { status, total, limits }, 1),
    ];
  }

  setElement(element: number, coefficients: Float64Array): void {
    this.operator.setElement(element, coefficients);
  }

  async solve(load: Float64Array, control: SolveControl): Promise<Solution> {
    const { gpu, layout, buffers, correction } = this;
    const { tolerance, maxIterations, pacer } = control;
    // A load of unit length keeps the squares of late, tiny residuals within float32.
    const scale = Math.sqrt(dot(load, load)) || 1;
    layout.upload(buffers.residual, load, 1 / scale);
    this.preconditioner.refresh();
    this.limits.set({ squaredTolerance: TOLERANCE_MARGIN * tolerance ** 2, maxIterations });
    gpu.clear(buffers.correction);
    gpu.clear(buffers.direction);
    for (const stage of this.begin) stage();

    for (;;) {
      for (let i = 0; i < this.iterationsPerRead; i++) for (const stage of this.iteration) stage();
      const [size, initial, , iterations, isDone] = await gpu.read(buffers.status);
      const reduction = initial === 0 ? 0 : Math.sqrt(Math.abs(size / initial));
      if (isDone) {
        await layout.download(buffers.correction, correction, scale);
        return { correction, iterations, reduction };
      }
      control.onProgress?.(reduction);
      await pacer.breathe();
    }
  }

  dispose(): void {
    this.layout.dispose();
  }
}
