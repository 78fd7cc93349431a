import { DesignStep } from './design/design-step.ts';
import { StokesSolver } from './flow/stokes.ts';
import type { Solve } from './gcr.ts';
import { heatAdjoint } from './heat/adjoint.ts';
import { HeatSolver } from './heat/heat-solver.ts';
import { totalsReader } from './readings/diagnostics.ts';
import { fieldWriter } from './readings/fields.ts';
import type { Workspace } from './workspace.ts';

/** The compiled parts of a step. They hold no state, and those for heat are built on first use. */
export class Stages {
  readonly stokes: StokesSolver;
  readonly solveFlow: Solve;
  readonly design: DesignStep;
  readonly readTotals: ReturnType<typeof totalsReader>;
  readonly writeField: ReturnType<typeof fieldWriter>;
  private heatSolver?: HeatSolver;
  private adjoint?: ReturnType<typeof heatAdjoint>;

  constructor(private readonly workspace: Workspace) {
    this.stokes = new StokesSolver(workspace);
    this.solveFlow = this.stokes.solverFor(workspace.state('flow'), workspace.force);
    this.design = new DesignStep(workspace);
    this.readTotals = totalsReader(workspace);
    this.writeField = fieldWriter(workspace);
  }

  get heat(): HeatSolver {
    return (this.heatSolver ??= new HeatSolver(this.workspace));
  }

  get updateHeatSensitivity(): ReturnType<typeof heatAdjoint> {
    return (this.adjoint ??= heatAdjoint(this.workspace, this.stokes, this.heat));
  }
}
