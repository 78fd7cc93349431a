import { InputError } from '../../../domain/errors.ts';
import { formatNumber } from '../../../domain/format-number.ts';
import type { Components } from '../../../domain/geometry/components.ts';
import type { Diagnostics, Report } from '../../../domain/models/definition.ts';
import { scaffoldParams, type ScaffoldSpec } from '../../../domain/models/scaffold/schema.ts';
import { resolveGrid } from '../../../domain/spec/grid.ts';
import { StepClock } from '../../numerics/step-clock.ts';
import type { Solver, SolverContext, SolverFactory, SolverState, StepControl } from '../solver.ts';
import { dropIslands, fillCavities, solidPieces } from './clean-up.ts';
import { correctedRequest } from './correction.ts';
import { outerShapeKey, targetKey } from './dependencies.ts';
import { Measures } from './measures.ts';
import { Merger, type Zones } from './merge.ts';
import { applyOuterShape, buildOuterShape, type OuterShape } from './outer-shape.ts';
import { PitchedGrid } from './pitched-grid.ts';
import { Relaxation } from './relaxation.ts';
import { scaffoldReport } from './report.ts';

/** A trial run of the porosity correction ends at this relative change per unit time. */
const TRIAL_TOLERANCE = 2e-4;
const MAX_TRIAL_STEPS = 200;

class ScaffoldSolver implements Solver<ScaffoldSpec> {
  private readonly padded: PitchedGrid;
  private readonly relaxation: Relaxation;
  private readonly measures: Measures;
  private readonly clock: StepClock;
  private outer?: OuterShape;
  private bodies?: Components;
  private zones?: Zones;
  /** What has been worked out on the host since the last step or edit. */
  private derived: { finished?: { phi: Float32Array; droppedShare: number }; report?: Report } = {};

  constructor(
    private spec: ScaffoldSpec,
    private readonly context: SolverContext,
  ) {
    const params = scaffoldParams(spec);
    this.padded = new PitchedGrid(context.gpu, resolveGrid(spec.grid));
    this.relaxation = new Relaxation(this.padded, params);
    this.measures = new Measures(this.padded, this.relaxation);
    this.clock = new StepClock(params.dt);
  }

  get time(): number {
    return this.clock.time;
  }

  async initialise(fields: Record<string, Float32Array>): Promise<void> {
    for (const [name, values] of Object.entries(fields)) requireUnitRange(name, values);
    await this.loadOuterShape();
    await this.relaxation.restart(fields.psi ?? (await this.buildTarget()), fields.phi);
  }

  async advance(steps: number, { untilTime }: StepControl): Promise<number> {
    const count = this.clock.stepsWithin(steps, untilTime);
    for (let step = 0; step < count; step++) await this.relaxation.step();
    this.clock.tick(count);
    if (count > 0) this.derived = {};
    return count;
  }

  /** An edit that changes the target starts φ from it again, so no design depends on an earlier one. */
  async update(spec: ScaffoldSpec): Promise<void> {
    const changes = (key: (spec: ScaffoldSpec) => string) => key(spec) !== key(this.spec);
    const [isReshaped, isRedesigned] = [changes(outerShapeKey), changes(targetKey)];
    const params = scaffoldParams(spec);
    this.spec = spec;
    this.derived = {};
    this.clock.setStep(params.dt);
    await this.relaxation.setScheme(params);
    if (isReshaped) await this.loadOuterShape();
    if (!isRedesigned) return;
    this.zones = undefined;
    if (!spec.initialFields?.psi) await this.relaxation.restart(await this.buildTarget());
  }

  async sample(): Promise<Diagnostics> {
    const { energy, solidFraction, ...curvature } = await this.measures.measure(
      scaffoldParams(this.spec),
    );
    const { change, lambda } = this.relaxation.lastStep;
    const porosity = this.outer?.isInverted ? solidFraction : 1 - solidFraction;
    return { energy, change, lambda, porosity, ...curvature };
  }

  async field(name: string): Promise<GPUBuffer> {
    const { padded, relaxation, measures } = this;
    switch (name) {
      case 'psi':
        return padded.dense(relaxation.psi);
      case 'region':
        return padded.dense(new Float32Array((await this.currentZones()).owners));
      case 'curvature':
        return padded.dense(measures.curvature());
      default: {
        const { dropIslands, fillCavities } = this.spec.params;
        const isPlain = !this.outer && !dropIslands && !fillCavities;
        return padded.dense(isPlain ? relaxation.phi : (await this.finished()).phi);
      }
    }
  }

  async report(): Promise<Report> {
    const { spec, outer, bodies, padded } = this;
    if (this.derived.report) return this.derived.report;
    const curvature = await padded.read(this.measures.curvature());
    const lattice = await padded.read(this.relaxation.phi);
    const input = { spec, outer, bodies, lattice, curvature, zones: await this.currentZones() };
    return (this.derived.report = await scaffoldReport({ ...input, ...(await this.finished()) }));
  }

  async save(): Promise<SolverState> {
    const { numbers, arrays } = await this.relaxation.save();
    return { numbers: { ...numbers, ...this.clock.save() }, arrays };
  }

  async restore(state: SolverState): Promise<void> {
    await this.loadOuterShape();
    await this.relaxation.restore(state);
    this.clock.restore(state.numbers);
  }

  private async loadOuterShape(): Promise<void> {
    this.outer = await buildOuterShape(this.spec, this.context);
    this.bodies = this.outer && solidPieces(this.outer.ceiling, this.padded.grid.cells);
    this.measures.restrictTo(this.outer?.envelope);
  }

  private async buildTarget(): Promise<Float32Array> {
    const { spec, outer, context } = this;
    context.progress(0, 'merging the lattices');
    const merger = new Merger(spec, outer?.depth);
    const request = spec.params.correctPorosity
      ? await correctedRequest({
          spec,
          merger,
          envelope: outer?.envelope,
          relax: (psi, progress) => this.relaxTrial(psi, progress),
          progress: (fraction) => context.progress(fraction, 'correcting the porosity'),
        })
      : undefined;
    const { psi, ...zones } = await merger.merge(request);
    this.zones = zones;
    return psi;
  }

  private async relaxTrial(psi: Float32Array, progress: (fraction: number) => void) {
    const tolerance = TRIAL_TOLERANCE * scaffoldParams(this.spec).dt;
    await this.relaxation.restart(psi);
    for (let step = 0, change = 1; step < MAX_TRIAL_STEPS && change >= tolerance; step++) {
      progress(Math.max(Math.log(change) / Math.log(tolerance), 0));
      await this.relaxation.step();
      ({ change } = this.relaxation.lastStep);
    }
    return this.padded.read(this.relaxation.phi);
  }

  private async currentZones(): Promise<Zones> {
    return (this.zones ??= await new Merger(this.spec, this.outer?.depth).merge());
  }

  /** φ after the Booleans and the clean-up. */
  private async finished() {
    if (this.derived.finished) return this.derived.finished;
    const { params } = this.spec;
    const { cells } = this.padded.grid;
    const lattice = await this.padded.read(this.relaxation.phi);
    const phi = this.outer ? applyOuterShape(lattice, this.outer) : lattice;
    const droppedShare = params.dropIslands ? dropIslands(phi, cells, this.bodies) : 0;
    if (params.fillCavities) fillCavities(phi, cells);
    return (this.derived.finished = { phi, droppedShare });
  }
}

/** A little noise around 0 and 1 is fine; another scale is a mistake. */
function requireUnitRange(name: string, values: Float32Array): void {
  const stray = values.find((value) => Math.abs(value - 0.5) > 1);
  if (stray === undefined) return;
  const message = `must run from 0 (pore) to 1 (solid), but holds ${formatNumber(stray)}; rescale it`;
  throw new InputError([{ path: `initialFields.${name}`, message }]);
}

export const scaffoldSolver: SolverFactory<ScaffoldSpec> = {
  model: 'scaffold',
  version: 1,
  create: (spec, context) => new ScaffoldSolver(spec, context),
};
