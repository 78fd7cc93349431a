import { inOrder } from '../../../numerics/in-order.ts';
import { readTotals } from '../../../numerics/reduce.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Accuracy, Solve } from '../gcr.ts';
import { FLOW_LANES, type Workspace } from '../workspace.ts';
import { HeatMultigrid } from './multigrid.ts';

const [ROW, ASSEMBLE, FINISH_STEP] = ['row.wgsl', 'assemble.wgsl', 'finish-step.wgsl'].map((file) =>
  wgsl(import.meta.url, file),
);

/** The temperature, steady or transient, in the present design and flow. */
export class HeatSolver {
  private readonly multigrid: HeatMultigrid;
  private readonly earlierFlow: GPUBuffer;
  private readonly earlierTemperature: GPUBuffer;
  private readonly partials: GPUBuffer;
  private readonly finishStep: () => void;
  /** With steady physics this is the whole solve; otherwise it reaches the middle of a step. */
  readonly solve: Solve;

  constructor(private readonly workspace: Workspace) {
    const { gpu } = workspace;
    this.multigrid = new HeatMultigrid(workspace);
    this.earlierFlow = workspace.array('earlierFlow', FLOW_LANES);
    this.earlierTemperature = workspace.array('earlierTemperature');
    const temperature = workspace.state('temperature');
    this.solve = this.solverFor(temperature, false);

    const constants = { RUN: gpu.shape.valuesPerInvocation / 4 };
    const runs = Math.ceil(workspace.finest.lattice.siteCount / 4 / constants.RUN);
    this.partials = workspace.buffer('heat step partials', 2 * runs);
    const { earlierTemperature, partials } = this;
    this.finishStep = gpu
      .kernel({ source: [FINISH_STEP], constants })
      .bind({ earlierTemperature, temperature, partials }, runs);
  }

  /** Call before the flow moves on, since a transient step uses its mean over the step. */
  rememberFlow(): void {
    this.workspace.gpu.copy(this.workspace.state('flow'), this.earlierFlow);
  }

  /** One Crank–Nicolson step. Returns the 2-norms of its change and of its result. */
  async step(accuracy: Accuracy): Promise<{ change: number; size: number }> {
    const { gpu } = this.workspace;
    gpu.copy(this.workspace.state('temperature'), this.earlierTemperature);
    await this.solve(accuracy);
    this.finishStep();
    const squares = await readTotals(gpu, this.partials, { change: 'sum', size: 'sum' });
    return { change: Math.sqrt(squares.change), size: Math.sqrt(squares.size) };
  }

  /** Assembles and solves the heat equation, or its adjoint for the heat objective. */
  solverFor(values: GPUBuffer, isAdjoint: boolean): Solve {
    const { workspace, multigrid, earlierFlow, earlierTemperature } = this;
    const bind = (entry: string, bindings: object) =>
      workspace
        .kernel([ROW, ASSEMBLE], entry, { ADJOINT: isAdjoint })
        .bind({ ...workspace.uniforms, ...bindings }, workspace.grid.cells);
    const load = workspace.array('heat source');
    const { prescribed } = workspace;
    const design = {
      phi: workspace.state('phi'),
      increment: workspace.state('increment'),
      prescribed,
    };
    const flows = { flow: workspace.state('flow'), earlierFlow };
    const assemble = inOrder(
      bind('assembleRows', { ...design, ...flows, ...multigrid.operator }),
      multigrid.coarsen,
      isAdjoint
        ? bind('assembleAdjointLoad', { ...flows, load })
        : bind('assembleLoad', { ...design, earlierTemperature, load }),
    );
    const solve = multigrid.solverFor(values, load);
    return (accuracy) => {
      assemble();
      return solve(accuracy);
    };
  }
}
