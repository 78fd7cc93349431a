import type { Wall } from '../../../../domain/models/two-phase/walls.ts';
import { inOrder } from '../../../numerics/in-order.ts';
import type { Basis } from '../../../numerics/transforms/bases.ts';
import { SpectralSolver, type Operator } from '../../../numerics/transforms/spectral-solver.ts';
import type { Fields } from '../fields.ts';

/** Inverts a constant-coefficient viscous operator on each component of a change in velocity. */
export class VelocityHelmholtz {
  private readonly solvers: SpectralSolver[];

  constructor({ padded, workspace }: Fields, walls: Wall[][]) {
    this.solvers = walls.map((_, component) => {
      const bases = walls.map((pair, axis) => basisBetween(pair, axis === component));
      return new SpectralSolver(padded, bases, workspace);
    });
  }

  setOperator(operator: Operator): void {
    for (const solver of this.solvers) solver.setOperator(operator);
  }

  bind(rightSide: GPUBuffer, solution: GPUBuffer, adds: boolean): () => void {
    const solves = this.solvers.map((solver, component) =>
      solver.bind({ buffer: rightSide, component }, { buffer: solution, component, adds }),
    );
    return inOrder(...solves);
  }
}

// A free-slip wall opposite a no-slip one counts as no-slip. That damps only the change in one
// step: the explicit stress has the true condition, so steady states are exact.
function basisBetween(walls: Wall[], isNormal: boolean): Basis {
  if (walls[0].type === 'periodic') return 'periodic';
  if (isNormal) return 'face-sine';
  return walls.every((wall) => wall.type === 'free-slip') ? 'cosine' : 'sine';
}
