import { findRun, hasUnattendedWork, queuedRunIds, runIdsWhere } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { Serial } from '../../domain/serial.ts';
import type { Claim, Fault, ReportBatch } from '../../domain/worker-protocol.ts';
import { Gossip } from '../cluster/gossip.ts';
import { isDeadEnd } from '../runs/state.ts';
import type { Services } from '../services.ts';
import { whyNoWorkerFits } from './capacity.ts';
import * as claims from './claims.ts';
import { storeReports } from './reports.ts';
import { localQueue, type RunQueue, type RunStarter, type StartOutcome } from './run-queue.ts';
import { loggedChanges, orderFor, sourceOf } from './source.ts';
import { bestFor, Placement, type Worker, type WorkerSummary } from './worker.ts';

const REVIEW_MS = 2000;
const IDLE_UNLOAD_MS = 10 * 60_000;
const RETRY_LOAD_MS = 10_000;

/**
 * The workers connected to this web node, and the runs on them. It only ever makes them match
 * the database, so a lost or repeated hint does no harm.
 */
export class Fleet implements RunStarter {
  readonly workers = new Set<Worker>();
  queue: RunQueue = localQueue(this);
  private readonly placements = new Map<string, Placement>();
  private readonly decisions = new Serial();
  private readonly roster: Gossip<WorkerSummary[]>;
  /** Runs that would only fail again if they were loaded right away. */
  private readonly resting = new Set<string>();
  private isFillPending = false;

  constructor(private readonly services: Services) {
    this.roster = new Gossip(services, 'workers');
    services.bus.on('run-changed', ({ runId, load }) => {
      void services.chores.run('attend to a run', () => this.attend(runId, load));
      this.fillSlots();
    });
    services.chores.every(REVIEW_MS, 'review the runs', () => this.review());
  }

  /** On all web nodes. */
  everyWorker(): WorkerSummary[] {
    return this.roster.values('all').flat();
  }

  placementOf(runId: string): Placement | undefined {
    return this.placements.get(runId);
  }

  add(worker: Worker): void {
    this.workers.add(worker);
    this.workersChanged();
    void this.services.chores.run('review the runs', () => this.review());
  }

  /** With `cause`, the runs that were at work count a crash. */
  remove(worker: Worker, cause?: string): Promise<void> {
    this.workers.delete(worker);
    this.workersChanged();
    return this.decisions.run(async () => {
      const placements = [...worker.placements];
      // Forgotten first: if the database is down, their leases then lapse.
      for (const placement of placements) this.forget(placement);
      for (const { claim, isBusy } of placements) {
        const fault = cause && isBusy ? ({ kind: 'crash', message: cause } as const) : undefined;
        await claims.releaseClaim(this.services, claim, fault);
        this.services.bus.publish('run-changed', { runId: claim.runId });
      }
    });
  }

  workersChanged(): void {
    const { nodeId } = this.services.bus;
    const active = [...this.workers].filter((worker) => !worker.isDraining);
    this.roster.set('all', active.length > 0 ? active.map((it) => it.summary(nodeId)) : null);
    this.queue.resize?.(active.filter((worker) => worker.hello.hasSlot).length);
  }

  /** Passes on new edits and orders. A run that nobody holds is loaded if it has need. */
  attend(runId: string, isWanted = false): Promise<void> {
    return this.decisions.run(async () => {
      const run = await findRun(this.services.db, runId);
      const placement = this.placements.get(runId);
      if (placement && run && claims.isGood(placement, run)) return this.instruct(placement, run);
      if (placement) this.forget(placement);
      if (!run || run.workerId || run.cause === 'crashed' || this.resting.has(runId)) return;
      const hasWork = run.intent === 'step' || (run.seq > run.appliedSeq && !isDeadEnd(run));
      if (isWanted || hasWork) await this.loadAsGuest(run);
    });
  }

  fillSlots(): void {
    if (this.isFillPending) return;
    this.isFillPending = true;
    void this.services.chores.run('start queued runs', async () => {
      await this.decisions.run(() => (this.isFillPending = false));
      await this.queue.offer(await queuedRunIds(this.services.db));
    });
  }

  start(runId: string): Promise<StartOutcome> {
    return this.decisions.run(async () => {
      const { services } = this;
      const run = await findRun(services.db, runId);
      if (run?.intent !== 'run') return 'unwanted';
      if (run.status !== 'queued') return 'later';
      const held = this.placements.get(runId);
      const free = [...this.workers].filter(
        (it) => it.hello.hasSlot && !it.isRunning && it.accepts(run.spec),
      );
      const staysPut = held && free.includes(held.worker) && held.worker.matches(run);
      const worker = staysPut ? held.worker : bestFor(run, free);
      if (!worker) return this.leaveQueued(run);

      const claimed = await claims.claimSlot(services, runId, worker, staysPut ? held : undefined);
      if (!claimed) return 'later';
      const placement = held?.epoch === claimed.epoch ? held : await this.place(claimed, worker);
      const stopped = new Promise<void>((resolve) => (placement.freeSlot = resolve));
      await this.instruct(placement, claimed);
      services.bus.tellOthers('run-changed', { runId });
      this.workersChanged();
      return { stopped };
    });
  }

  /** Answers whether the batch was stored. If not, the worker gives the run up. */
  async report(worker: Worker, batch: ReportBatch): Promise<boolean> {
    const placement = this.placementFor(worker, batch);
    if (!placement) return false;
    const run = await storeReports(this.services, batch, worker.engineFor(placement.run.spec));
    if (!run) return false;
    const hasStopped = batch.reports.some((report) => report.type === 'stopped');
    placement.isLoaded ||= batch.reports.some((report) => report.type === 'loaded');
    placement.usedAt = Date.now();
    const hasNews = run.seq > placement.sentSeq || run.command !== placement.run.command;
    if (run.revision > placement.run.revision) placement.run = run;
    if (hasStopped || hasNews) await this.attend(run.id);
    return true;
  }

  /** The worker has let go of a run. */
  release(worker: Worker, claim: Claim, fault?: Fault): Promise<void> {
    return this.decisions.run(async () => {
      const placement = this.placementFor(worker, claim);
      if (!placement) return;
      if (fault) this.services.log.warn({ ...claim, ...fault }, 'a worker gave up a run');
      if (fault && (fault.kind !== 'crash' || placement.run.status === 'failed')) {
        this.resting.add(claim.runId);
        setTimeout(() => this.resting.delete(claim.runId), RETRY_LOAD_MS).unref();
      }
      await this.unload(placement, fault);
      this.services.bus.publish('run-changed', { runId: claim.runId });
    });
  }

  placementFor(worker: Worker, { runId, epoch }: Claim): Placement | undefined {
    const placement = this.placements.get(runId);
    return placement?.worker === worker && placement.epoch === epoch ? placement : undefined;
  }

  /** Makes up for any hint that was lost, and for any web node that has died. */
  private async review(): Promise<void> {
    const { services } = this;
    const placements = [...this.placements.values()];
    const revisions = await claims.renewLeases(services.db, placements);
    for (const { runId, run } of placements) {
      if (revisions.get(runId) !== run.revision) await this.attend(runId);
    }
    await this.decisions.run(async () => {
      for (const it of this.placements.values())
        if (it.isIdleFor(IDLE_UNLOAD_MS)) await this.unload(it);
    });
    await claims.releaseLapsedClaims(services);
    this.fillSlots();
    if (this.workers.size === 0) return;
    for (const id of await runIdsWhere(services.db, hasUnattendedWork)) await this.attend(id, true);
  }

  private async leaveQueued(run: RunRow): Promise<'later'> {
    const runners = this.everyWorker().filter((worker) => worker.slots > 0);
    const reason =
      runners.length === 0 ? 'no worker is connected' : whyNoWorkerFits(runners, run.spec);
    if ((reason ?? null) !== run.reason) {
      await claims.explainWait(this.services, run.id, reason ?? null);
    }
    return 'later';
  }

  private async loadAsGuest(run: RunRow): Promise<void> {
    const roomy = [...this.workers].filter(
      (worker) => worker.accepts(run.spec) && worker.roomFor(run.spec).isEnough,
    );
    const worker = bestFor(run, roomy);
    const claimed = worker && (await claims.claimAsGuest(this.services, run.id, worker));
    if (!claimed) return;
    await this.instruct(await this.place(claimed, worker), claimed);
    this.workersChanged();
  }

  private async place(run: RunRow, worker: Worker): Promise<Placement> {
    const { db, config, rooms } = this.services;
    const previous = this.placements.get(run.id);
    if (previous) this.forget(previous);
    for (const idle of worker.roomFor(run.spec).evict) await this.unload(idle);
    const source = await sourceOf(db, run);
    const placement = new Placement(worker, run);
    this.placements.set(run.id, placement);
    worker.placements.add(placement);
    worker.socket.emit('load', {
      ...placement.claim,
      source,
      reachedStep: run.step,
      frozen: isDeadEnd(run),
      checkpointSeconds: config.checkpointSeconds,
    });
    rooms.frames.demandChanged(run.id);
    return placement;
  }

  private async instruct(placement: Placement, run: RunRow): Promise<void> {
    const hasNews = run.seq > placement.sentSeq;
    const edits = hasNews ? await loggedChanges(this.services.db, run.id, placement.sentSeq) : [];
    if (run.revision > placement.run.revision) placement.run = run;
    placement.sentSeq = edits.at(-1)?.seq ?? placement.sentSeq;
    placement.usedAt = Date.now();
    placement.worker.socket.emit('update', { ...placement.claim, edits, order: orderFor(run) });
    if (run.status !== 'running' || run.intent === 'step') this.vacateSlot(placement);
  }

  private async unload(placement: Placement, fault?: Fault): Promise<void> {
    this.forget(placement);
    await claims.releaseClaim(this.services, placement.claim, fault);
  }

  private forget(placement: Placement): void {
    this.placements.delete(placement.runId);
    placement.worker.placements.delete(placement);
    placement.worker.socket.emit('unload', placement.claim);
    this.vacateSlot(placement);
  }

  private vacateSlot(placement: Placement): void {
    if (!placement.freeSlot) return;
    placement.freeSlot();
    placement.freeSlot = undefined;
    this.workersChanged();
    this.fillSlots();
  }
}
