import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LoggedChange } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import { formatNumber } from '../../domain/format-number.ts';
import { overviewRequest } from '../../domain/frames/frame.ts';
import {
  divergenceIn,
  sampleInterval,
  stopForSample,
  type Position,
  type Sample,
  type StopCause,
} from '../../domain/run-plan.ts';
import { SolverFailure } from '../models/solver.ts';
import { BatchPacer, Cadence } from './cadence.ts';
import { replayTo, type ReplayOptions, type RunRecord } from './replay.ts';
import type { Simulation } from './simulation.ts';

export interface Outcome extends Position {
  status: 'paused' | 'finished' | 'failed';
  cause: StopCause | 'pause' | 'untilStep' | 'diverged' | 'input';
  reason: string;
}

/** One ordered stream. Whoever stores it in order can always resume from what was stored. */
export type RunReport =
  | { type: 'applied'; seq: number; step: number }
  /** A diverged sample lies beyond the last good step, at which the run then stops. */
  | ({ type: 'sample'; diverged?: true } & Sample)
  /** After every batch: all samples up to here have been reported. */
  | ({ type: 'progress' } & Position)
  | ({ type: 'checkpoint' | 'overview'; bytes: Uint8Array } & Position)
  | ({ type: 'stopped' } & Outcome);

interface RunLoopOptions extends ReplayOptions {
  /** The loop waits for the result, so a slow store holds the run back. */
  report(report: RunReport): void | Promise<void>;
  /** The step that earlier reports reached. The loop replays silently up to it. */
  reachedStep?: number;
  checkpointSeconds?: number;
  /** Report frames for scrubbing at most this often. Left out, there are none. */
  overviewSeconds?: number;
}

interface RunTarget {
  /** Pause exactly here, whatever the stop rule says. */
  untilStep?: number;
  /** Go on past the stop rule until paused. */
  ignoreStop?: boolean;
}

const BATCH_MILLISECONDS = 25;

/** Steps a run, applies its edits between steps, and reports. It knows no transport. */
export class RunLoop {
  private readonly pacer = new BatchPacer(BATCH_MILLISECONDS);
  private readonly checkpoints: Cadence;
  private readonly overviews: Cadence;
  private readonly log: LoggedChange[];
  private readonly waiting: LoggedChange[];
  private turn: Promise<unknown> = Promise.resolve();
  private interruption = new AbortController();
  private failure?: Outcome;
  /** The latest sample that showed no divergence. */
  private good!: Sample;
  private reportedStep = -1;
  /** The step of the latest edit. Once edited, the state is no longer the one *at* that step. */
  private editedStep = -1;
  private saved?: { step: number; bytes: Uint8Array };

  private constructor(
    private simulation: Simulation,
    private readonly record: RunRecord,
    private readonly options: RunLoopOptions,
  ) {
    this.log = (record.edits ?? []).map((edit) => ({ ...edit }));
    this.waiting = this.log.filter((edit) => edit.seq > simulation.seq);
    this.checkpoints = new Cadence(options.checkpointSeconds ?? 10, 0.02);
    this.overviews = new Cadence(options.overviewSeconds ?? Infinity, 0.02);
  }

  /** Loads a run, paused. It reports step 0 of a new run, and applies any edits that wait. */
  static async open(record: RunRecord, options: RunLoopOptions): Promise<RunLoop> {
    const editedSteps = (record.edits ?? []).map((edit) => edit.step ?? 0);
    const step = editedSteps.reduce((a, b) => Math.max(a, b), options.reachedStep ?? 0);
    const loop = new RunLoop(await replayTo(record, step, options), record, options);
    await loop.guarded(async () => {
      loop.good = await loop.simulation.sample();
      await loop.verify(loop.good);
      if (step === 0) await loop.reportSample().then(() => loop.reportOverview());
      await loop.applyWaiting();
    });
    return loop;
  }

  /** Reads the simulation between two batches: frames, fields, exports. Do not step or edit it. */
  inspect<Result>(read: (simulation: Simulation) => Result | Promise<Result>): Promise<Result> {
    const result = this.turn.then(() => read(this.simulation));
    this.turn = result.catch(() => {});
    return result;
  }

  /** Applies an edit before the next step, also while paused. Repeats are ignored. */
  async submit(edit: LoggedChange): Promise<void> {
    if (edit.seq <= (this.log.at(-1)?.seq ?? 0)) return;
    const entry = { ...edit, step: null };
    this.log.push(entry);
    this.waiting.push(entry);
    await this.guarded(() => this.applyWaiting());
  }

  /**
   * Steps until the target, the stop rule, `pause` or a failure. One call at a time. It rejects
   * only if the device or `report` fails, and the loop is then of no further use.
   */
  async run(target: RunTarget = {}): Promise<Outcome> {
    this.interruption = new AbortController();
    for (;;) {
      const outcome = await this.guarded(() => this.takeTurn(target));
      if (outcome) return outcome;
      await nextTurn();
    }
  }

  pause(): void {
    this.interruption.abort();
  }

  async dispose(): Promise<void> {
    this.pause();
    await this.inspect((simulation) => simulation.dispose());
  }

  private guarded(work: () => Promise<Outcome | void>): Promise<Outcome | void> {
    return this.inspect(() => this.failure ?? work().catch((error) => this.fail(error)));
  }

  private async takeTurn({ untilStep, ignoreStop }: RunTarget): Promise<Outcome | void> {
    const { simulation } = this;
    if (this.interruption.signal.aborted) return this.stop('paused', 'pause', 'paused');
    if (untilStep !== undefined && simulation.step >= untilStep) {
      return this.stop('paused', 'untilStep', `reached step ${untilStep}`);
    }
    const obeysRule = untilStep === undefined && !ignoreStop;
    const { steps = untilStep ?? Infinity, time = Infinity } = obeysRule
      ? simulation.spec.stop
      : {};
    const interval = sampleInterval(simulation.spec, simulation.description);
    const isSampled = simulation.step % interval === 0 && this.good.step === simulation.step;
    const verdict =
      obeysRule && isSampled && !this.isEdited && stopForSample(simulation.spec, this.good);
    if (verdict) return this.stop('finished', verdict.cause, verdict.reason);
    if (simulation.step >= steps) return this.stop('finished', 'steps', `reached step ${steps}`);

    const nextSample = (Math.floor(simulation.step / interval) + 1) * interval;
    const count = Math.min(this.pacer.steps, Math.min(nextSample, steps) - simulation.step);
    const start = performance.now();
    const { signal } = this.interruption;
    const taken = await simulation.advance(count, { untilTime: time, signal });
    if (taken === 0) {
      if (signal.aborted) return;
      return this.stop('finished', 'time', `reached time ${formatNumber(time, 6)}`);
    }
    if (simulation.step === nextSample) await this.reportSample();
    else await simulation.gpu.finish();
    this.pacer.record(taken, performance.now() - start);
    await this.options.report({ type: 'progress', ...this.position });
    if (this.overviews.isDue) await this.reportOverview();
    if (this.checkpoints.isDue) await this.reportCheckpoint();
  }

  private get position(): Position {
    return { step: this.simulation.step, time: this.simulation.time };
  }

  private get isEdited(): boolean {
    return this.editedStep === this.simulation.step;
  }

  private async applyWaiting(): Promise<void> {
    for (let edit; (edit = this.waiting.shift());) {
      const { simulation } = this;
      const isNew = edit.step === null;
      edit.step = this.editedStep = simulation.step;
      if (isNew) await this.options.report({ type: 'applied', seq: edit.seq, step: edit.step });
      await simulation.apply(edit);
      simulation.seq = edit.seq;
    }
  }

  private async verify(sample: Sample): Promise<void> {
    const cause = divergenceIn(this.simulation.spec, this.simulation.description, sample);
    if (cause) {
      await this.options.report({ type: 'sample', diverged: true, ...sample });
      throw new SolverFailure(`diverged by step ${sample.step}: ${cause}`);
    }
    this.good = sample;
  }

  private async verifyCurrent(): Promise<void> {
    if (this.good.step !== this.simulation.step) await this.verify(await this.simulation.sample());
  }

  private async reportSample(): Promise<void> {
    await this.verifyCurrent();
    if (this.reportedStep === this.good.step) return;
    this.reportedStep = this.good.step;
    await this.options.report({ type: 'sample', ...this.good });
  }

  private async reportOverview(): Promise<void> {
    if (this.options.overviewSeconds === undefined) return;
    await this.overviews.run(async () => {
      const { grid, description } = this.simulation;
      const names = description.fields.map((field) => field.name);
      const bytes = await this.simulation.frame(overviewRequest(grid, names));
      await this.options.report({ type: 'overview', bytes, ...this.position });
    });
  }

  private async reportCheckpoint(): Promise<void> {
    if (this.saved?.step === this.simulation.step) return;
    await this.checkpoints.run(async () => {
      await this.verifyCurrent();
      this.saved = { step: this.simulation.step, bytes: await this.simulation.checkpoint() };
      await this.options.report({ type: 'checkpoint', bytes: this.saved.bytes, ...this.position });
    });
  }

  private async stop(status: Outcome['status'], cause: Outcome['cause'], reason: string) {
    if (!this.isEdited) {
      await this.reportSample();
      await this.reportOverview();
      await this.reportCheckpoint();
    }
    const outcome: Outcome = { status, cause, reason, ...this.position };
    await this.options.report({ type: 'stopped', ...outcome });
    return outcome;
  }

  /** Goes back to the last good sample, by replay, so that users can see it and fork from it. */
  private async fail(error: unknown): Promise<Outcome> {
    if (!(error instanceof SolverFailure || error instanceof InputError) || !this.good) throw error;
    const { saved } = this;
    const checkpoints = saved ? () => [saved.bytes] : this.record.checkpoints;
    this.simulation.dispose();
    const record = { spec: this.record.spec, edits: this.log, checkpoints };
    this.simulation = await replayTo(record, this.good.step, this.options);
    this.editedStep = -1;
    const cause = error instanceof InputError ? 'input' : 'diverged';
    const reason = `${error.message.replace(/\.$/, '')}. The state at step ${this.good.step} is kept.`;
    await this.reportOverview();
    await this.reportCheckpoint();
    this.failure = { status: 'failed', cause, reason, ...this.position };
    await this.options.report({ type: 'stopped', ...this.failure });
    return this.failure;
  }
}
