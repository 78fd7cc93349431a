import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Bindings } from '../../webgpu/kernel.ts';
import { stagedReduction } from '../reduce.ts';

const SOURCE = wgsl(import.meta.url, 'conjugate-gradient.wgsl');

/** A symmetric, positive semi-definite system. Entries that are not unknowns must stay zero in
 * the residual and in the operator's product. */
export interface LinearSystem {
  /** Values in a vector. */
  length: number;
  /** Holds the right side before a solve, and what is left of it afterwards. */
  residual: GPUBuffer;
  preconditioned: GPUBuffer;
  /** Turns `residual` into `preconditioned`. */
  precondition(): void;
  bindOperator(vector: GPUBuffer, product: GPUBuffer): () => void;
}

/** Preconditioned conjugate gradients from a zero guess, with all scalars kept on the device. */
export class ConjugateGradient {
  readonly solution: GPUBuffer;
  private readonly direction: GPUBuffer;
  private readonly totals: GPUBuffer;
  private readonly steps;

  constructor(
    private readonly gpu: Gpu,
    private readonly system: LinearSystem,
  ) {
    const { residual, preconditioned } = system;
    const quads = Math.ceil(system.length / 4);
    const constants = { QUADS: quads, RUN: 4 * gpu.shape.rowsPerInvocation };
    const runs = Math.ceil(quads / constants.RUN);
    const [solution, direction, product] = [0, 1, 2].map(() => gpu.buffer(4 * quads));
    const [partials, totals] = [gpu.buffer(4 * runs), gpu.buffer(12)];
    const bind = (entry: string, bindings: Bindings) =>
      gpu.kernel({ entry, source: [SOURCE], constants }).bind(bindings, runs);
    const dot = (left: GPUBuffer, right: GPUBuffer, slot: number) => {
      const multiply = bind('multiplyAndSum', { left, right, partials });
      const reduce = stagedReduction(gpu, { partials, count: runs, result: totals, slot });
      return () => [multiply, reduce].forEach((stage) => stage());
    };
    [this.solution, this.direction, this.totals] = [solution, direction, totals];
    this.steps = {
      measureResidual: dot(residual, preconditioned, 0),
      turn: bind('turn', { totals, preconditioned, direction }),
      multiply: system.bindOperator(direction, product),
      measureCurvature: dot(direction, product, 1),
      advance: bind('advance', { totals, direction, product, residual, solution }),
    };
  }

  /** Records a fixed number of iterations, with no readback. */
  iterate(iterations: number): void {
    for (let iteration = 0; iteration < iterations; iteration++) this.step(iteration);
  }

  /** Iterates until the preconditioned residual has shrunk by `tolerance`. Returns the count. */
  async converge(tolerance: number, mostIterations: number): Promise<number> {
    let initial = 0;
    for (let iteration = 0; iteration < mostIterations; iteration++) {
      this.step(iteration);
      const squared = (await this.gpu.read(this.totals, 4)).reduce((sum, lane) => sum + lane);
      if (iteration === 0) initial = squared;
      if (!(squared > tolerance ** 2 * initial)) return iteration + 1;
    }
    return mostIterations;
  }

  private step(iteration: number): void {
    const { gpu, system, steps } = this;
    system.precondition();
    steps.measureResidual();
    if (iteration === 0) {
      gpu.clear(this.solution);
      gpu.copy(system.preconditioned, this.direction, this.direction.size / 4);
    } else {
      steps.turn();
    }
    steps.multiply();
    steps.measureCurvature();
    steps.advance();
  }
}
