import { sql } from 'drizzle-orm';
import { updateRun, type RunChanges } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { Control } from '../../domain/api/runs.ts';
import { InputError } from '../../domain/errors.ts';
import type { Diagnostics } from '../../domain/models/definition.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { stepsLeft, stopForSample } from '../../domain/run-plan.ts';
import type { RunState } from '../../domain/runs.ts';
import { HttpError } from '../http/errors.ts';
import type { Services } from '../services.ts';
import { requireDiskSpace } from '../storage/disk-space.ts';
import { recordEvent } from './events.ts';
import { accountFor, requireWithinCellLimit } from './limits.ts';
import { takeTurn } from './sole-control.ts';
import { announceRun, awaitRun, isDeadEnd, requireRun, runStates, withRun } from './state.ts';

/** How long an answer waits for the worker, so that it can show where the run came to rest. */
const SETTLE_MS = 10_000;
const PLACING_MS = 250;

export function requireAlive(run: RunRow): void {
  if (!isDeadEnd(run)) return;
  const advice = `fork it at step ${run.step} or earlier, and change the fork`;
  throw new HttpError(409, `the run has failed and cannot go on; ${advice}`);
}

/** The changes that ask for a slot, and keep the one that the run may have. */
export function wantsToRun(run: RunRow): RunChanges {
  const fresh = { intent: 'run', command: run.command + 1, cause: null, crashes: 0 } as const;
  if (run.intent === 'run') return fresh;
  return { ...fresh, status: 'queued', queuedAt: sql`clock_timestamp()`, reason: null };
}

export async function controlRun(
  services: Services,
  runId: string,
  { action, untilStep }: Control,
  actor: Actor,
): Promise<RunState> {
  const { db } = services;
  const { sessionId, spec, intent } = await requireRun(db, runId);
  await takeTurn(db, sessionId, actor);
  let run: RunRow;
  if (action === 'pause') {
    run = await pause(services, runId, actor);
  } else {
    const account = await accountFor(db, sessionId, actor);
    await requireWithinCellLimit(db, spec, account);
    await requireDiskSpace(services);
    if (action === 'run' || untilStep !== undefined) {
      run = await start(services, runId, untilStep ?? null, account, actor);
    } else {
      if (intent === 'run') await pause(services, runId, actor);
      run = await stepOnce(services, runId);
    }
  }
  return (await runStates(db, [run]))[0];
}

async function command(
  services: Services,
  runId: string,
  changesFor: (run: RunRow) => RunChanges | undefined,
): Promise<{ before: RunRow; after: RunRow }> {
  const outcome = await withRun(services.db, runId, async (tx, before) => {
    const changes = changesFor(before);
    return { before, after: changes ? await updateRun(tx, runId, changes) : before };
  });
  const hasFreeSlot = services.fleet
    .everyWorker()
    .some(({ slots, runs }) => slots > runs.filter((run) => run.running).length);
  services.bus.publish('run-changed', { runId });
  // Nobody needs to hear of a wait that is over in a moment.
  if (outcome.after.status === 'queued' && hasFreeSlot) {
    outcome.after = await awaitRun(
      services.db,
      runId,
      PLACING_MS,
      (run) => run.status !== 'queued',
    );
  }
  await announceRun(services, outcome.after);
  return outcome;
}

async function start(
  services: Services,
  runId: string,
  untilStep: number | null,
  startedBy: string | null,
  actor: Actor,
): Promise<RunRow> {
  const { before, after } = await command(services, runId, (run) => {
    requireAlive(run);
    if (untilStep !== null && untilStep < run.step) {
      const message = `the run is already at step ${run.step}; to go back, fork it`;
      throw new InputError([{ path: 'untilStep', message }]);
    }
    const passesStop = untilStep === null && run.status === 'finished' && meetsStopRule(run);
    const passedStop = passesStop ? run.spec.stop : run.passedStop;
    return { ...wantsToRun(run), untilStep, passedStop, startedBy };
  });
  if (before.intent !== 'run') {
    const message = untilStep === null ? 'started' : `started, to pause at step ${untilStep}`;
    const event = { kind: 'started', step: before.step, message, author: actor.name } as const;
    await recordEvent(services, after, event);
  }
  return after;
}

function meetsStopRule({ spec, step, time, diagnostics, seq, appliedSeq }: RunRow): boolean {
  if (stepsLeft(spec, describeSpec(spec).timeStep, { step, time }) === 0) return true;
  const sample = { step, time, values: diagnostics as Diagnostics };
  return seq === appliedSeq && stopForSample(spec, sample) !== undefined;
}

async function pause(services: Services, runId: string, actor: Actor): Promise<RunRow> {
  const { before, after } = await command(services, runId, (run) => {
    if (run.intent === 'pause') return undefined;
    // A running run counts as paused only once its worker has said where it stopped.
    const status = run.status === 'queued' ? 'paused' : run.status;
    return { intent: 'pause', command: run.command + 1, untilStep: null, status, reason: null };
  });
  const run = await settled(services, after);
  if (before.intent === 'run') {
    const event = { kind: 'paused', step: run.step, message: 'paused' } as const;
    await recordEvent(services, run, { ...event, author: actor.name });
  }
  return run;
}

async function stepOnce(services: Services, runId: string): Promise<RunRow> {
  const { after } = await command(services, runId, (run) => {
    requireAlive(run);
    const isStepping = run.intent === 'step';
    return {
      intent: 'step',
      command: run.command + 1,
      untilStep: (isStepping ? run.untilStep! : run.step) + 1,
      status: run.workerId ? 'running' : 'queued',
      cause: null,
      reason: null,
      crashes: 0,
    };
  });
  return settled(services, after);
}

function settled({ db }: Services, { id, command }: RunRow): Promise<RunRow> {
  return awaitRun(db, id, SETTLE_MS, (run) => {
    return run.command !== command || (run.status !== 'running' && run.status !== 'queued');
  });
}
