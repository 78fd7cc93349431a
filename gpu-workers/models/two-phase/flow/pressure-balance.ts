import { inOrder } from '../../../numerics/in-order.ts';
import { ConjugateGradient } from '../../../numerics/poisson/conjugate-gradient.ts';
import { MultigridPoisson } from '../../../numerics/poisson/multigrid.ts';
import { wgsl, type Bindings } from '../../../webgpu/kernel.ts';
import type { Fields } from '../fields.ts';

const SOURCE = wgsl(import.meta.url, 'balance.wgsl');
const TOLERANCE = 1e-4;
const MOST_ITERATIONS = 40;

/** Moves the pressure estimate towards the solution of ∇·(∇p̂/ρ) = ∇·a, and `change` with it. */
export class PressureBalance {
  private readonly solver: ConjugateGradient;
  private readonly assemble: () => void;
  private readonly correct: () => void;

  constructor(fields: Fields, change: GPUBuffer) {
    const { gpu, padded, coefficients, phase, pressureEstimate } = fields;
    const multigrid = new MultigridPoisson(padded);
    const { conductances, residual } = multigrid;
    const bind = (entry: string, bindings: Bindings) =>
      padded
        .kernel({ entry, source: [coefficients, SOURCE] })
        .bind({ coefficients, change, conductances, ...bindings }, padded.runs());
    this.solver = new ConjugateGradient(gpu, multigrid);
    this.assemble = inOrder(
      fields.restingWalls.ghosts(change, 1),
      bind('assemble', { phase, residual }),
      () => multigrid.coarsen(),
    );
    this.correct = bind('correct', { solution: this.solver.solution, pressureEstimate });
  }

  /** One iteration, which suffices after a good estimate even at density ratio 1000. */
  improve(): void {
    this.assemble();
    this.solver.iterate(1);
    this.correct();
  }

  async converge(): Promise<void> {
    this.assemble();
    await this.solver.converge(TOLERANCE, MOST_ITERATIONS);
    this.correct();
  }
}
