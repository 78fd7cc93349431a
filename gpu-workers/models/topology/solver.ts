import { InputError } from '../../../domain/errors.ts';
import type { Diagnostics, Report } from '../../../domain/models/definition.ts';
import { checkVolume, shareInside } from '../../../domain/models/topology/layout.ts';
import { isHeatSteady, type TopologySpec } from '../../../domain/models/topology/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { differences } from '../../../domain/spec/paths.ts';
import { StepClock } from '../../numerics/step-clock.ts';
import type { Solver, SolverContext, SolverFactory, SolverState, StepControl } from '../solver.ts';
import { nextDamping } from './design/damping.ts';
import { CONVERGED, STEPPING, TRACKING } from './gcr.ts';
import { physicsValues } from './physics.ts';
import { Problem, type HostState } from './problem.ts';
import { diagnosticsFrom, type Totals } from './readings/diagnostics.ts';
import { Stages } from './stages.ts';
import { STATE_NAMES, Workspace } from './workspace.ts';

const RUN_CONTROL = /^(stop|sampleEvery)\b/;
const HOST_STATE = ['phi', 'flow', 'temperature'] as const;

export class TopologySolver implements Solver<TopologySpec> {
  readonly workspace: Workspace;
  stages!: Stages;
  private readonly clock: StepClock;
  private totals?: Totals;
  /** The scalars that a checkpoint keeps. Flags are 0 or 1. */
  private memory = {
    multiplier: 0,
    hasHistory: 0,
    damping: 1,
    /** Until something heats it the temperature is zero, and is not solved for. */
    isHeated: 0,
    flowCycles: 0,
    temperatureChange: 0,
    largestTemperatureNorm: 0,
  };

  constructor(
    private problem: Problem,
    private readonly context: SolverContext,
  ) {
    this.workspace = new Workspace(context.gpu, resolveGrid(problem.spec.grid));
    this.clock = new StepClock(problem.params.dt);
    this.adopt(problem);
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise(initialFields: Record<string, Float32Array>): Promise<void> {
    const problems = this.maskProblems();
    if (problems.length > 0) throw new InputError(problems);
    await this.restartFrom(this.problem.initialState(initialFields));
  }

  async advance(steps: number, { untilTime }: StepControl): Promise<number> {
    if (this.clock.stepsWithin(steps, untilTime) === 0) return 0;
    await this.step();
    return 1;
  }

  async update(spec: TopologySpec): Promise<void> {
    if (differences(this.problem.spec, spec).every(({ path }) => RUN_CONTROL.test(path))) return;
    this.adopt(await Problem.load(spec, this.context.readFile, this.problem));
    const state = {} as HostState;
    for (const name of HOST_STATE) state[name] = await this.gpu.read(this.workspace.state(name));
    await this.restartFrom(state);
  }

  async sample(): Promise<Diagnostics> {
    const { hasHistory, temperatureChange, flowCycles } = this.memory;
    const { squaredChange } = await this.currentTotals();
    const designChange = Math.sqrt(squaredChange / this.workspace.grid.cellCount);
    const change = hasHistory ? Math.max(designChange, temperatureChange) : NaN;
    return { ...(await this.energies()), change, flowCycles };
  }

  async field(name: string): Promise<GPUBuffer> {
    const pressureSum = name === 'p' ? (await this.currentTotals()).pressure : 0;
    return this.stages.writeField(name, pressureSum / this.workspace.grid.cellCount);
  }

  async report(): Promise<Report> {
    const { solid, fluid } = this.problem.layout;
    const rows = [
      { title: 'Fixed solid', value: 100 * shareInside(solid), unit: '%' },
      { title: 'Fixed fluid', value: 100 * shareInside(fluid), unit: '%' },
    ];
    const notices = this.maskProblems().map((it) => ({ ...it, level: 'warning' as const }));
    return { sections: [{ title: 'Share of the domain', rows }], histograms: [], notices };
  }

  async save(): Promise<SolverState> {
    const arrays: SolverState['arrays'] = {};
    for (const name of STATE_NAMES.filter((it) => this.workspace.isAllocated(it))) {
      arrays[name] = await this.gpu.read(this.workspace.state(name));
    }
    return { numbers: { ...this.memory, ...this.clock.save() }, arrays };
  }

  async restore({ numbers, arrays }: SolverState): Promise<void> {
    for (const name of STATE_NAMES.filter((it) => it in arrays)) {
      this.gpu.write(this.workspace.state(name), arrays[name]);
    }
    for (const name of Object.keys(this.memory) as (keyof typeof this.memory)[]) {
      this.memory[name] = numbers[name];
    }
    this.clock.restore(numbers);
    this.stages.stokes.updateCoefficients();
  }

  private get gpu() {
    return this.context.gpu;
  }

  private async step(): Promise<void> {
    const { stages, memory } = this;
    const { params } = this.problem;
    const accuracy = params.secondOrder ? CONVERGED : TRACKING;
    const isTransient = memory.isHeated && !isHeatSteady(params);
    const weighsHeat = memory.isHeated && params.heatWeight > 0;
    const earlierObjective = weighsHeat ? (await this.energies()).objective : 0;
    this.totals = undefined;

    if (weighsHeat) await stages.updateHeatSensitivity(accuracy);
    memory.multiplier = await stages.design.take(params, memory);
    if (isTransient) stages.heat.rememberFlow();
    stages.stokes.updateCoefficients();
    memory.flowCycles = await stages.solveFlow(accuracy);
    if (isTransient) {
      const { change, size } = await stages.heat.step(params.secondOrder ? CONVERGED : STEPPING);
      memory.largestTemperatureNorm = Math.max(memory.largestTemperatureNorm, size);
      memory.temperatureChange = change / (memory.largestTemperatureNorm || 1);
    } else if (memory.isHeated) {
      await stages.heat.solve(accuracy);
    }
    memory.damping = weighsHeat
      ? nextDamping(memory.damping, earlierObjective, await this.energies())
      : 1;
    memory.hasHistory = 1;
    this.clock.tick();
  }

  /** Loads all that follows from the spec alone. */
  private adopt(problem: Problem): void {
    const { workspace, gpu } = this;
    const { params } = (this.problem = problem);
    const { values, releasesHeat } = problem.prescribed();
    workspace.physics.set(physicsValues(params, workspace.grid));
    gpu.write(workspace.prescribed, values);
    gpu.write(workspace.force, problem.force());
    this.memory.isHeated ||= Number(releasesHeat);
    this.clock.setStep(params.dt);
    const variableViscosity = params.viscositySolid !== params.viscosityFluid;
    if (this.stages && variableViscosity === workspace.variableViscosity) return;
    workspace.variableViscosity = variableViscosity;
    this.stages = new Stages(workspace);
  }

  /** Makes a state fit the spec, forgets earlier time levels, and solves for its steady fields. */
  private async restartFrom(state: HostState): Promise<void> {
    const { workspace, gpu, stages, memory, problem } = this;
    problem.impose(state);
    for (const name of HOST_STATE) gpu.write(workspace.state(name), state[name]);
    gpu.clear(workspace.state('increment'));
    // A first guess must be zero wherever the temperature is now given.
    if (workspace.isAllocated('adjointTemperature'))
      gpu.clear(workspace.state('adjointTemperature'));
    memory.isHeated ||= Number(state.temperature.some((value) => value !== 0));
    memory.hasHistory = memory.temperatureChange = 0;
    this.totals = undefined;
    stages.stokes.updateCoefficients();
    memory.flowCycles = await stages.solveFlow(CONVERGED);
    if (memory.isHeated && isHeatSteady(problem.params)) await stages.heat.solve(CONVERGED);
  }

  private async energies() {
    return diagnosticsFrom(await this.currentTotals(), this.problem.params, this.workspace.grid);
  }

  private async currentTotals(): Promise<Totals> {
    return (this.totals ??= await this.stages.readTotals());
  }

  /**
   * The spec's own check cannot see into the mask. A run refuses to start on such a problem; one
   * that is edited into it goes on with the nearest possible volume, and reports why.
   */
  private maskProblems() {
    const { spec, layout, params } = this.problem;
    return spec.mask ? checkVolume(layout, params) : [];
  }
}

export const topologySolver: SolverFactory<TopologySpec> = {
  model: 'topology',
  version: 1,
  create: async (spec, context) =>
    new TopologySolver(await Problem.load(spec, context.readFile), context),
};
