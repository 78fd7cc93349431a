import { inOrder } from '../../../numerics/in-order.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { PreconditionedSystem } from '../gcr-iteration.ts';
import { gcrSolver, type Solve } from '../gcr.ts';
import { FLOW_LANES, type Level, type Workspace } from '../workspace.ts';
import { pressureCentring } from './gauge.ts';

const [CHILDREN, MATERIAL, COEFFICIENTS, OPERATOR, VANKA, TRANSFER] = [
  '../children.wgsl',
  'material.wgsl',
  'coefficients.wgsl',
  'operator.wgsl',
  'vanka.wgsl',
  'transfer.wgsl',
].map((file) => wgsl(import.meta.url, file));

const COARSEST_CELLS = 4;
/** Accuracy is judged against the velocity. Pressure counts just enough to size a fluid at rest. */
const PRESSURE_SHARE = 1e-6;

type LevelArrays = Level & Record<'material' | 'weights' | 'load' | 'flow' | 'spare', GPUBuffer>;

/** The steps of a multigrid cycle between one level and the next coarser. */
interface Stage {
  smoothFromZero(): void;
  smooth(): void;
  restrict(): void;
  prolong(): void;
}

/** Steady Stokes–Brinkman flow, by coupled multigrid F(1,1) cycles inside GCR. */
export class StokesSolver {
  private readonly levels: LevelArrays[];
  private readonly coefficientPasses: (() => void)[];
  private readonly stages: Stage[];
  private readonly solveCoarsest: () => void;
  private readonly system: PreconditionedSystem;

  constructor(private readonly workspace: Workspace) {
    const isSmall = ({ lattice }: Level) => Math.max(...lattice.cells) <= COARSEST_CELLS;
    this.levels = workspace.levels
      .slice(0, workspace.levels.findIndex(isSmall) + 1)
      .map((level) => this.arraysOf(level));
    this.coefficientPasses = this.levels.flatMap((level) => this.bindCoefficients(level));
    this.stages = this.levels.slice(0, -1).map((level) => this.bindStage(level));
    const { uniform: lattice, material, weights, load, flow, spare } = this.levels.at(-1)!;
    this.solveCoarsest = this.operatorKernel('solveCoarsest', { IN_PLACE: true }).bind(
      { lattice, material, weights, load, flow, relaxed: spare },
      1,
    );
    const [top] = this.levels;
    this.system = {
      name: 'flow',
      weights: top.weights,
      lastLaneShare: PRESSURE_SHARE,
      residual: top.load,
      correction: top.flow,
      image: top.spare,
      cycle: () => this.cycle(0, 'F'),
      apply: this.bindResidual(top, top.flow, top.load, top.spare, { LOAD_IS_ZERO: true }),
    };
  }

  /** Call whenever the design or its materials have changed. */
  updateCoefficients(): void {
    for (const pass of this.coefficientPasses) pass();
  }

  /** `flow` holds the boundary values and the first guess. */
  solverFor(flow: GPUBuffer, force: GPUBuffer): Solve {
    const computeResidual = this.bindResidual(this.levels[0], flow, force, this.system.residual);
    const prepare = inOrder(pressureCentring(this.workspace, flow), computeResidual);
    return gcrSolver(this.workspace, this.system, flow, prepare);
  }

  private cycle(depth: number, shape: 'F' | 'V', isWarm = false): void {
    const stage = this.stages[depth];
    if (!stage) return isWarm ? undefined : this.solveCoarsest();
    if (isWarm) stage.smooth();
    else stage.smoothFromZero();
    stage.restrict();
    this.cycle(depth + 1, shape);
    if (shape === 'F') this.cycle(depth + 1, 'V', true);
    stage.prolong();
    stage.smooth();
  }

  private arraysOf(level: Level): LevelArrays {
    const array = (name: string) => this.workspace.array(`stokes ${name}`, FLOW_LANES, level);
    return {
      ...level,
      material: array('material'),
      weights: array('weights'),
      load: array('load'),
      flow: array('correction'),
      spare: array('spare'),
    };
  }

  private operatorKernel(entry: string, constants = {}) {
    const defaults = { FLOW_IS_ZERO: false, LOAD_IS_ZERO: false, IN_PLACE: false };
    const source = [this.workspace.sweeps[0], MATERIAL, OPERATOR, VANKA];
    return this.workspace.kernel(source, entry, { ...defaults, ...constants });
  }

  private bindResidual(
    { uniform, lattice, material }: LevelArrays,
    flow: GPUBuffer,
    load: GPUBuffer,
    residual: GPUBuffer,
    constants = {},
  ) {
    const bindings = { lattice: uniform, material, flow, load, residual };
    return this.operatorKernel('computeResidual', constants).bind(bindings, lattice.cells);
  }

  private bindCoefficients({ depth, uniform, lattice, material, weights }: LevelArrays) {
    const { workspace } = this;
    const bind = (entry: string, bindings: object) =>
      workspace
        .kernel([CHILDREN, MATERIAL, COEFFICIENTS], entry)
        .bind({ lattice: uniform, material, ...bindings }, lattice.cells);
    const finer = this.levels[depth - 1];
    const { physics, prescribed } = workspace;
    return [
      finer
        ? bind('materialFromFiner', { finer: finer.uniform, finerMaterial: finer.material })
        : bind('materialFromDesign', { physics, prescribed, phi: workspace.state('phi') }),
      bind('computeWeights', { weights }),
    ];
  }

  private bindStage(level: LevelArrays): Stage {
    const { uniform: lattice, material, weights, load, flow, spare } = level;
    const { cells, pairs } = level.lattice;
    const coarser = this.levels[level.depth + 1];
    const relax = (colour: number, from: GPUBuffer, relaxed: GPUBuffer, FLOW_IS_ZERO = false) =>
      this.operatorKernel('relaxColour', { FLOW_IS_ZERO }).bind(
        {
          lattice,
          sweep: this.workspace.sweeps[colour],
          material,
          weights,
          load,
          flow: from,
          relaxed,
        },
        pairs,
      );
    const transfer = (entry: string) => this.workspace.kernel([CHILDREN, TRANSFER], entry);
    const black = relax(1, spare, flow);
    return {
      smoothFromZero: inOrder(relax(0, flow, spare, true), black),
      smooth: inOrder(relax(0, flow, spare), black),
      restrict: inOrder(
        this.bindResidual(level, flow, load, spare),
        transfer('restrictResidual').bind(
          {
            finerMaterial: material,
            coarserMaterial: coarser.material,
            lattice: coarser.uniform,
            finer: lattice,
            finerResidual: spare,
            load: coarser.load,
          },
          coarser.lattice.cells,
        ),
      ),
      prolong: transfer('prolongCorrection').bind(
        {
          finerMaterial: material,
          coarserMaterial: coarser.material,
          lattice,
          coarser: coarser.uniform,
          coarserFlow: coarser.flow,
          flow,
        },
        cells,
      ),
    };
  }
}
