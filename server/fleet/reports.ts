import type { Database } from '../../db/connection.ts';
import { markApplied } from '../../db/edits.ts';
import { lockRun, updateRun } from '../../db/queries/runs.ts';
import { listSnapshots, saveSnapshot } from '../../db/queries/snapshots.ts';
import { appendSamples } from '../../db/samples.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { ServerMessage } from '../../domain/protocol.ts';
import type { Position, Sample } from '../../domain/run-plan.ts';
import type { RunEvent } from '../../domain/runs.ts';
import type { Engine, ReportBatch, WorkerReport } from '../../domain/worker-protocol.ts';
import { checkAlerts } from '../alerts/alerts.ts';
import { announceEvents, insertEvent, type NewEvent } from '../runs/events.ts';
import { announceRun } from '../runs/state.ts';
import type { Services } from '../services.ts';
import { removeSnapshots, snapshotKey } from '../storage/snapshots.ts';
import { isGood } from './claims.ts';
import { transferKey } from './transfers.ts';

type ReportOf<Type> = Extract<WorkerReport, { type: Type }>;

/** Stores a batch whole, then tells the viewers. Answers nothing if the claim is no longer good. */
export async function storeReports(services: Services, batch: ReportBatch, engine: Engine) {
  const stored = await services.db.transaction(async (tx) => {
    const run = await lockRun(tx, batch.runId);
    if (!run || !isGood(batch, run)) return undefined;
    const writer = new ReportWriter({ db: tx, blobs: services.blobs }, run, engine);
    for (const report of batch.reports) await writer.add(report);
    return { writer, run: await writer.finish(batch) };
  });
  if (!stored) return undefined;
  const { writer, run } = stored;
  for (const message of writer.messages) services.rooms.tellWatchers(run.id, message);
  await announceRun(services, run);
  announceEvents(services, run.sessionId, writer.events);
  await checkAlerts(services, run, writer.samples);
  return run;
}

const describeEngine = ({ adapter, solverVersion }: Engine) =>
  `${adapter} (solver version ${solverVersion})`;

/** Folds a worker's reports, in order, into the run's row and tables. */
class ReportWriter {
  readonly messages: ServerMessage[] = [];
  readonly events: RunEvent[] = [];
  readonly samples: Sample[] = [];
  private readonly changes: Partial<RunRow> = {};

  constructor(
    private readonly stores: { db: Database; blobs: Services['blobs'] },
    private readonly before: RunRow,
    private readonly engine: Engine,
  ) {}

  async add(report: WorkerReport): Promise<void> {
    switch (report.type) {
      case 'loaded':
        return this.loaded(report);
      case 'progress':
        return this.reach(report);
      case 'sample':
        return this.sample(report);
      case 'applied':
        return this.applied(report);
      case 'checkpoint':
      case 'frame':
        return this.snapshot(report);
      case 'corrupt-checkpoint':
        return this.dropCheckpoint(report.step);
      case 'stopped':
        return this.stopped(report);
    }
  }

  async finish({ stepsPerSecond, activity }: ReportBatch): Promise<RunRow> {
    const { id: runId, sampledStep: afterStep } = this.before;
    const { samples } = this;
    await appendSamples(this.stores.db, runId, samples);
    if (samples.length > 0) this.messages.push({ type: 'samples', runId, afterStep, samples });
    return updateRun(this.stores.db, runId, { ...this.changes, stepsPerSecond, activity });
  }

  private get run(): RunRow {
    return { ...this.before, ...this.changes };
  }

  private set(changes: Partial<RunRow>): void {
    Object.assign(this.changes, changes);
  }

  private async note(event: NewEvent): Promise<void> {
    this.events.push(await insertEvent(this.stores.db, this.before.id, event));
  }

  private loaded({ step, time }: Position): void {
    const { run } = this;
    if (step === run.step) this.set({ time });
    if (run.step === 0 || !run.engine) this.set({ engine: this.engine });
    if (run.intent === 'pause' && run.seq === run.appliedSeq) this.set({ crashes: 0 });
  }

  private async reach({ step, time }: Position): Promise<void> {
    const { engine, step: from, crashStep } = this.run;
    // A run that blows up may lose its time before a sample shows it.
    if (step <= from || !Number.isFinite(time)) return;
    this.set({ step, time, ...(step > crashStep && { crashes: 0 }) });
    if (engine && describeEngine(engine) === describeEngine(this.engine)) return;
    this.set({ engine: this.engine });
    if (!engine) return;
    const move = `moved from ${describeEngine(engine)} to ${describeEngine(this.engine)}`;
    const message = `${move}; replay across this step is no longer bit-exact`;
    await this.note({ kind: 'moved', step: from, message });
  }

  private async sample({ step, time, values, diverged }: ReportOf<'sample'>): Promise<void> {
    if (step <= (this.run.sampledStep ?? -1)) return;
    const numbers = Object.entries(values).map(([name, value]) => [name, value ?? NaN] as const);
    this.samples.push({ step, time, values: Object.fromEntries(numbers) });
    this.set({ sampledStep: step });
    if (diverged) return;
    this.set({ diagnostics: values });
    await this.reach({ step, time });
  }

  private async applied({ seq, step }: ReportOf<'applied'>): Promise<void> {
    const { id: runId, appliedSeq } = this.run;
    if (seq <= appliedSeq) return;
    await markApplied(this.stores.db, runId, seq, step);
    this.set({ appliedSeq: seq });
    this.messages.push({ type: 'applied', runId, seq, step });
  }

  private async snapshot(report: ReportOf<'checkpoint' | 'frame'>): Promise<void> {
    const { type: kind, step, time, bytes, transfer } = report;
    const snapshot = { runId: this.before.id, kind, step, time, bytes };
    await this.stores.blobs.move(transferKey(transfer), snapshotKey(snapshot));
    await saveSnapshot(this.stores.db, snapshot);
    await this.reach(report);
  }

  private async dropCheckpoint(step: number): Promise<void> {
    await removeSnapshots(this.stores, this.before.id, 'checkpoint', [step]);
    const message = `the checkpoint at step ${step} was damaged, so the one before it was used`;
    await this.note({ kind: 'recovered', step, message });
  }

  private async stopped(report: ReportOf<'stopped'>): Promise<void> {
    const { status, cause, reason, step, command } = report;
    if (status === 'failed') await this.goBackTo(report);
    else await this.reach(report);
    const { run } = this;
    const answersLatest =
      run.status === 'running' &&
      command === run.command &&
      (cause !== 'pause' || run.intent === 'pause');
    if (status !== 'failed' && !answersLatest) return;
    // An edit on its way will upset the steady state.
    if (cause === 'converged' && run.seq > run.appliedSeq)
      return this.set({ command: command + 1 });

    const isRoutine = cause === 'pause' || (run.intent === 'step' && status === 'paused');
    this.set({
      status,
      cause,
      reason: isRoutine ? null : reason,
      intent: 'pause',
      untilStep: null,
    });
    if (!isRoutine) await this.note({ kind: status, step, message: reason });
  }

  /** Frames after the last good sample may already show the blow-up. */
  private async goBackTo({ step, time }: Position): Promise<void> {
    this.set({ step, time });
    const frames = await listSnapshots(this.stores.db, this.before.id, 'frame');
    const later = frames.map((frame) => frame.step).filter((it) => it > step);
    await removeSnapshots(this.stores, this.before.id, 'frame', later);
  }
}
