import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { findRun } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { InputError } from '../../domain/errors.ts';
import type { Query, Task, TaskResult } from '../../domain/worker-protocol.ts';
import { HttpError } from '../http/errors.ts';
import { requireRun } from '../runs/state.ts';
import type { Services } from '../services.ts';
import { canHold } from './capacity.ts';
import { sourceOf } from './source.ts';
import { bestFor, type Worker } from './worker.ts';

const MAX_WAITING = 256;
const MAX_WAITING_PER_RUN = 32;
const MAX_ATTEMPTS = 3;
const WORKER_WAIT_MS = 60_000;
const RETRY_MS = 100;
/** A node that stays silent on a task for so many checks has died, or the task was lost. */
const CHECKS_MISSED = 6;
const CHECK_MS = 2000;

const NOT_PLACED = { error: 'no worker that can hold the run is connected', retry: true };

interface Waiter {
  runId: string;
  missed: number;
  resolve(result: TaskResult): void;
}

/** Has a worker, on any web node, read a run's live state or replay a past one. */
export class Tasks {
  private readonly waiting = new Map<string, Waiter>();

  constructor(private readonly services: Services) {
    const { bus, chores } = services;
    bus.on('task', ({ nodeId, task }) => {
      if (nodeId === bus.nodeId) void chores.run('hand out a task', () => this.handOut(task));
    });
    bus.on('task-result', ({ taskId, result }) => this.waiting.get(taskId)?.resolve(result));
    bus.on('task-cancelled', ({ taskId }) => {
      for (const { socket, tasks } of services.fleet.workers) {
        if (tasks.has(taskId)) socket.emit('cancel', taskId);
      }
    });
    bus.on('tasks-alive', ({ taskIds }) => {
      for (const waiter of taskIds.map((id) => this.waiting.get(id))) if (waiter) waiter.missed = 0;
    });
    chores.every(CHECK_MS, 'check on tasks', () => this.check());
  }

  /** One scratch file per step, or one for the live state. The caller removes them. */
  async run(runId: string, query: Query, steps: number[] | undefined, signal: AbortSignal) {
    const deadline = Date.now() + WORKER_WAIT_MS;
    for (let attempts = 0; ; await delay(RETRY_MS * (1 + attempts))) {
      if (signal.aborted) throw new HttpError(499, 'the request was withdrawn');
      const run = await requireRun(this.services.db, runId);
      const result = await this.attempt(run, query, steps, signal);
      if ('files' in result) return result.files;
      if ('problems' in result) throw new InputError(result.problems);
      const givesUp =
        result.error === NOT_PLACED.error ? Date.now() > deadline : ++attempts === MAX_ATTEMPTS;
      if (givesUp || !result.retry) throw new HttpError(result.retry ? 503 : 500, result.error);
    }
  }

  finish(worker: Worker, taskId: string, result: TaskResult): void {
    if (worker.tasks.delete(taskId)) this.services.bus.publish('task-result', { taskId, result });
  }

  abandon(worker: Worker): void {
    const result = { error: 'the worker was lost while it read the run', retry: true };
    for (const taskId of worker.tasks.keys()) this.finish(worker, taskId, result);
  }

  private async attempt(
    run: RunRow,
    query: Query,
    asked: number[] | undefined,
    signal: AbortSignal,
  ) {
    const { bus, db } = this.services;
    // A failed run may not load at all, and has no live state beyond its last good step.
    const steps =
      asked ?? (run.status === 'failed' || run.cause === 'disk' ? [run.step] : undefined);
    const nodeId = steps ? this.nodeForReplay(run) : run.nodeId;
    if (!nodeId) {
      if (!steps) bus.publish('run-changed', { runId: run.id, load: true });
      return NOT_PLACED;
    }
    const task = { id: randomUUID(), source: await sourceOf(db, run), steps, query };
    const cancel = () => bus.publish('task-cancelled', { taskId: task.id });
    this.requireRoom(run.id);
    signal.addEventListener('abort', cancel);
    try {
      return await new Promise<TaskResult>((resolve) => {
        this.waiting.set(task.id, { runId: run.id, missed: 0, resolve });
        if (nodeId === bus.nodeId) bus.deliver(['task', { nodeId, task }]);
        else bus.tellOthers('task', { nodeId, task });
      });
    } finally {
      this.waiting.delete(task.id);
      signal.removeEventListener('abort', cancel);
    }
  }

  private requireRoom(runId: string): void {
    const forRun = [...this.waiting.values()].filter((waiter) => waiter.runId === runId);
    if (this.waiting.size < MAX_WAITING && forRun.length < MAX_WAITING_PER_RUN) return;
    const message = 'too many replays and exports are waiting; try again shortly';
    throw new HttpError(429, message, { 'Retry-After': '5' });
  }

  /** One with the run's own adapter if there is any, and this one if it will do. */
  private nodeForReplay({ spec, engine }: RunRow): string | undefined {
    const { fleet, bus } = this.services;
    const able = fleet.everyWorker().filter((worker) => canHold(worker, spec));
    const exact = able.filter((worker) => worker.adapter.name === engine?.adapter);
    const nodeIds = (exact.length > 0 ? exact : able).map((worker) => worker.nodeId);
    return nodeIds.includes(bus.nodeId) ? bus.nodeId : nodeIds.at(0);
  }

  private async handOut(task: Task): Promise<void> {
    const { fleet, bus, db } = this.services;
    const { runId } = task.source;
    // The live state must show every edit that was acknowledged before the request.
    if (!task.steps) await fleet.attend(runId);
    const run = await findRun(db, runId);
    const holder = fleet.placementOf(runId)?.worker;
    const isAtHand = run && run.status !== 'running' && task.steps?.join() === `${run.step}`;
    const able = [...fleet.workers].filter((worker) => run && worker.accepts(run.spec));
    const worker = !task.steps || (isAtHand && holder) ? holder : run && bestFor(run, able);
    if (!worker) return bus.publish('task-result', { taskId: task.id, result: NOT_PLACED });
    worker.tasks.set(task.id, runId);
    worker.socket.emit('task', task);
  }

  private check(): void {
    const taskIds = [...this.services.fleet.workers].flatMap((worker) => [...worker.tasks.keys()]);
    if (taskIds.length > 0) this.services.bus.publish('tasks-alive', { taskIds });
    for (const waiter of this.waiting.values()) {
      if (++waiter.missed > CHECKS_MISSED) {
        waiter.resolve({ error: 'the web node that had the worker was lost', retry: true });
      }
    }
  }
}
