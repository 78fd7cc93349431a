/*
 * Who holds a run is settled in its row. A claim raises the epoch, and lasts while the worker's
 * web node renews its lease.
 */
import { and, eq, inArray, isNotNull, lt, sql } from 'drizzle-orm';
import type { Database } from '../../db/connection.ts';
import { lockRun, runIdsWhere, updateRun, type RunChanges } from '../../db/queries/runs.ts';
import { runs, type RunRow } from '../../db/schema/runs.ts';
import type { Claim, Fault } from '../../domain/worker-protocol.ts';
import { LOADING } from '../runs/create.ts';
import { announceEvents, insertEvent, type NewEvent } from '../runs/events.ts';
import { whyOverRunLimit } from '../runs/limits.ts';
import { announceRun } from '../runs/state.ts';
import type { Services } from '../services.ts';
import type { Placement, Worker } from './worker.ts';

export const MAX_CRASHES = 5;

const LEASE = sql`now() + interval '15 seconds'`;
const hasLapsed = and(isNotNull(runs.workerId), lt(runs.leaseUntil, sql`now()`));

interface Transition {
  changes: RunChanges;
  event?: Omit<NewEvent, 'step'>;
}

async function transition(
  services: Services,
  runId: string,
  decide: (run: RunRow, tx: Database) => Transition | undefined | Promise<Transition | undefined>,
): Promise<RunRow | undefined> {
  const outcome = await services.db.transaction(async (tx) => {
    const before = await lockRun(tx, runId);
    const { changes, event } = (before && (await decide(before, tx))) ?? {};
    if (!changes) return undefined;
    const run = await updateRun(tx, runId, changes);
    return { run, event: event && (await insertEvent(tx, runId, { ...event, step: run.step })) };
  });
  if (!outcome) return undefined;
  const { run, event } = outcome;
  if (event) announceEvents(services, run.sessionId, [event]);
  await announceRun(services, run);
  return run;
}

function heldBy({ bus }: Services, worker: Worker, run: RunRow): RunChanges {
  const holder = { workerId: worker.id, nodeId: bus.nodeId, leaseUntil: LEASE };
  return { ...holder, epoch: run.epoch + 1, activity: LOADING };
}

/** Claims a run that nobody holds, to show, edit or single-step it. */
export function claimAsGuest(services: Services, runId: string, worker: Worker) {
  return transition(services, runId, (run) => {
    if (run.workerId) return undefined;
    const status = run.intent === 'step' ? 'running' : run.status;
    return { changes: { ...heldBy(services, worker, run), status } };
  });
}

/** Gives a queued run the worker's slot. It takes the run from any other worker that shows it. */
export async function claimSlot(
  services: Services,
  runId: string,
  worker: Worker,
  kept?: Claim,
): Promise<RunRow | undefined> {
  const claimed = await transition(services, runId, async (run, tx) => {
    if (run.status !== 'queued' || run.intent !== 'run') return undefined;
    const reason = await whyOverRunLimit(tx, run);
    if (reason) return reason === run.reason ? undefined : { changes: { reason } };
    const holder = kept && isGood(kept, run) ? {} : heldBy(services, worker, run);
    return { changes: { ...holder, status: 'running', reason: null, stepsPerSecond: null } };
  });
  return claimed?.status === 'running' ? claimed : undefined;
}

export async function explainWait(services: Services, runId: string, reason: string | null) {
  await transition(services, runId, (run) =>
    run.status === 'queued' && run.reason !== reason ? { changes: { reason } } : undefined,
  );
}

export function isGood({ epoch }: Claim, run: RunRow): boolean {
  return run.epoch === epoch && run.workerId !== null;
}

export function releaseClaim(services: Services, claim: Claim, fault?: Fault) {
  return transition(services, claim.runId, (run) =>
    isGood(claim, run) ? released(run, fault) : undefined,
  );
}

/** Frees the runs of web nodes that have died. With `all`, this node knows it is the only one. */
export async function releaseLapsedClaims(services: Services, { all = false } = {}) {
  const isFree = all ? isNotNull(runs.workerId) : hasLapsed;
  for (const runId of await runIdsWhere(services.db, isFree)) {
    await transition(services, runId, async (run, tx) => {
      if ((await tx.$count(runs, and(eq(runs.id, runId), isFree))) === 0) return undefined;
      const message = 'resumed after the server was interrupted';
      const event =
        run.status === 'running' ? ({ kind: 'recovered', message } as const) : undefined;
      return { ...released(run), event };
    });
  }
}

/** Answers the revision of each run whose claim was still good. */
export async function renewLeases(db: Database, placements: Placement[]) {
  if (placements.length === 0) return new Map<string, number>();
  const claims = placements.map(({ runId, epoch }) => sql`(${runId}, ${epoch}::int)`);
  const renewed = await db
    .update(runs)
    .set({ leaseUntil: LEASE })
    .where(and(isNotNull(runs.workerId), inArray(sql`(${runs.id}, ${runs.epoch})`, claims)))
    .returning({ id: runs.id, revision: runs.revision });
  return new Map(renewed.map((row) => [row.id, row.revision]));
}

function released(run: RunRow, fault?: Fault): Transition {
  const resting = run.status === 'running' ? 'paused' : run.status;
  const status = run.intent === 'pause' ? resting : 'queued';
  const free = { workerId: null, nodeId: null, leaseUntil: null, activity: null, status } as const;
  if (!fault || run.status === 'failed') return { changes: free };

  const stopped = (status: 'paused' | 'failed', cause: RunRow['cause'], reason: string) => ({
    changes: { ...free, intent: 'pause' as const, untilStep: null, status, cause, reason },
    event: { kind: status, message: reason },
  });
  if (fault.kind === 'input') return stopped('failed', 'input', fault.message);
  if (fault.kind === 'disk') {
    return run.cause === 'disk' ? { changes: free } : stopped('paused', 'disk', fault.message);
  }
  const crashes = run.crashes + 1;
  if (crashes >= MAX_CRASHES) {
    const reason = `the run lost its worker ${crashes} times without getting further (${fault.message})`;
    return stopped('failed', 'crashed', reason);
  }
  return {
    changes: { ...free, crashes, crashStep: run.step },
    event: { kind: 'recovered', message: `${fault.message}; resuming from the last checkpoint` },
  };
}
