import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Database } from '../../db/connection.ts';
import { findRun, lockRun, queuedRunIds } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { InputError } from '../../domain/errors.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { stepsLeft } from '../../domain/run-plan.ts';
import type { RunState } from '../../domain/runs.ts';
import { notFound } from '../http/errors.ts';
import type { Services } from '../services.ts';

const POLL_MS = 25;
const REPORT_LAG_MS = 750;

export async function requireRun(db: Database, runId: string): Promise<RunRow> {
  const run = await findRun(db, runId);
  if (!run) throw notFound('run');
  return run;
}

/** Runs `work` in a transaction that holds the run's lock. */
export function withRun<Result>(
  db: Database,
  runId: string,
  work: (tx: Database, run: RunRow) => Promise<Result>,
): Promise<Result> {
  return db.transaction(async (tx) => {
    const run = await lockRun(tx, runId);
    if (!run) throw notFound('run');
    return work(tx, run);
  });
}

/** The run once it meets `condition`, or as it is when the time is up. */
export async function awaitRun(
  db: Database,
  runId: string,
  milliseconds: number,
  condition: (run: RunRow) => boolean,
): Promise<RunRow> {
  const deadline = Date.now() + milliseconds;
  for (let pause = POLL_MS; ; pause = Math.min(pause * 1.3, 10 * POLL_MS)) {
    const run = await requireRun(db, runId);
    if (condition(run) || Date.now() > deadline) return run;
    await delay(pause);
  }
}

/** The run, if it has reached `step`. A live frame is a moment ahead of what is stored. */
export async function requireReached(db: Database, runId: string, step: number, path = 'step') {
  const run = await awaitRun(
    db,
    runId,
    REPORT_LAG_MS,
    (it) => it.step >= step || it.status !== 'running',
  );
  if (run.step >= step) return run;
  const message = `the run has not reached step ${step}; it is at step ${run.step}`;
  throw new InputError([{ path, message }]);
}

/** Its state is sound up to `step`, but the same spec and edits would fail again. */
export function isDeadEnd({ status, cause }: RunRow): boolean {
  return status === 'failed' && (cause === 'diverged' || cause === 'input');
}

/** Editing the stop rule puts it back in force. */
export function ignoresStop({ passedStop, spec }: RunRow): boolean {
  return isDeepStrictEqual(passedStop, spec.stop);
}

function stepsToGo(run: RunRow): number {
  if (run.status === 'finished') return 0;
  if (run.intent === 'run' && run.untilStep !== null) return Math.max(0, run.untilStep - run.step);
  return ignoresStop(run) ? Infinity : stepsLeft(run.spec, describeSpec(run.spec).timeStep, run);
}

function stateOf(run: RunRow, queue: string[] = []): RunState {
  const { id, sessionId, name, preset, parentId, forkStep, revision, status, reason } = run;
  const { step, time, untilStep, seq, appliedSeq, sampledStep, diagnostics, activity } = run;
  const left = stepsToGo(run);
  const stepsPerSecond = status === 'running' ? run.stepsPerSecond : null;
  return {
    ...{ id, sessionId, name, preset, parentId, forkStep, revision, status, reason },
    ...{ step, time, untilStep, seq, appliedSeq, sampledStep, diagnostics, activity },
    model: run.spec.model,
    createdAt: run.createdAt.toISOString(),
    diverged: isDeadEnd(run),
    stepsPerSecond,
    progress: left === Infinity ? null : left === 0 ? 1 : step / (step + left),
    secondsLeft: left < Infinity && stepsPerSecond ? left / stepsPerSecond : null,
    queuePosition: queue.indexOf(id) + 1 || null,
    adapter: run.engine && { name: run.engine.adapter, software: run.engine.software },
  };
}

export async function runStates(db: Database, runs: RunRow[]): Promise<RunState[]> {
  const queue = runs.some((run) => run.status === 'queued') ? await queuedRunIds(db) : [];
  return runs.map((run) => stateOf(run, queue));
}

/** Tells everyone in the run's session how it stands, and answers that. */
export async function announceRun({ db, rooms }: Services, run: RunRow): Promise<RunState> {
  const [state] = await runStates(db, [run]);
  rooms.broadcast(run.sessionId, { type: 'state', state });
  return state;
}
