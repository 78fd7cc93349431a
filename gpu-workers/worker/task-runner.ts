import { InputError, messageOf } from '../../domain/errors.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import type { Query, Task, TaskFile, TaskResult } from '../../domain/worker-protocol.ts';
import { exportFile } from '../exports/export-file.ts';
import { replayTo, type RunRecord } from '../run/replay.ts';
import type { Simulation } from '../run/simulation.ts';
import { DeviceLost } from '../webgpu/gpu.ts';
import { ServerUnavailable, type ServerFiles } from './files.ts';
import type { HostedRun } from './hosted-run.ts';

/** Each holds a device. Two, so that a long replay does not keep a short one waiting. */
const MAX_REPLAYS = 2;
const MAX_BOOKMARK_BYTES = 64 * 2 ** 20;

type Answer = Omit<TaskFile, 'transfer'> & { bytes: Uint8Array };

/** Answers the server's questions about a run: from its live state, or by replay. */
export class TaskRunner {
  private readonly cancellations = new Map<string, AbortController>();
  private readonly waitingReplays: (() => void)[] = [];
  private replays = 0;
  /** The last state replayed, since the next request is usually for it or one just after. */
  private bookmark?: { runId: string; step: number; bytes: Uint8Array };

  constructor(private readonly files: ServerFiles) {}

  async run(task: Task, hosted?: HostedRun): Promise<TaskResult> {
    const cancellation = new AbortController();
    this.cancellations.set(task.id, cancellation);
    try {
      const files: TaskFile[] = [];
      for (const step of task.steps ?? [undefined]) {
        const { bytes, ...facts } =
          (await this.readLive(task, step, hosted)) ??
          (await this.inTurn(() => this.replay(task, step!, cancellation.signal)));
        files.push({ ...facts, transfer: await this.files.upload('result', bytes) });
      }
      return { files };
    } catch (error) {
      if (error instanceof InputError) return { problems: error.problems };
      const isPassing = error instanceof ServerUnavailable || error instanceof DeviceLost;
      return { error: messageOf(error), retry: isPassing || cancellation.signal.aborted };
    } finally {
      this.cancellations.delete(task.id);
    }
  }

  cancel(taskId: string): void {
    this.cancellations.get(taskId)?.abort();
  }

  cancelAll(): void {
    for (const cancellation of this.cancellations.values()) cancellation.abort();
  }

  /** The live state is also the one at its step, as long as it has had no edit there. */
  private async readLive({ source, query }: Task, step: number | undefined, hosted?: HostedRun) {
    if (step === undefined) {
      if (!hosted) throw new ServerUnavailable('the run has left this worker');
      return hosted.inspect((simulation) => answer(simulation, query));
    }
    if (!hosted?.isLoaded) return undefined;
    const seq = source.edits.findLast((edit) => edit.step !== null && edit.step < step)?.seq ?? 0;
    return hosted.inspect(async (simulation) =>
      simulation.step === step && simulation.seq === seq ? answer(simulation, query) : undefined,
    );
  }

  private async inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    while (this.replays >= MAX_REPLAYS) {
      await new Promise<void>((resolve) => this.waitingReplays.push(resolve));
    }
    this.replays++;
    try {
      return await work();
    } finally {
      this.replays--;
      this.waitingReplays.shift()?.();
    }
  }

  private async replay(task: Task, step: number, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    const simulation = await replayTo(this.recordFor(task, step), step, {
      readFile: this.files.readFile,
      progress: () => signal.throwIfAborted(),
    });
    try {
      if (simulation.gpu.allocatedBytes <= MAX_BOOKMARK_BYTES) {
        this.bookmark = { runId: task.source.runId, step, bytes: await simulation.checkpoint() };
      }
      return await answer(simulation, task.query);
    } finally {
      simulation.dispose();
    }
  }

  private recordFor({ source }: Task, step: number): RunRecord {
    const record = this.files.recordOf(source, step);
    const { bookmark } = this;
    const stored = source.checkpoints.find((it) => it.step <= step)?.step ?? 0;
    const isNearest =
      bookmark?.runId === source.runId && bookmark.step <= step && bookmark.step >= stored;
    return isNearest ? { ...record, checkpoints: () => [bookmark.bytes] } : record;
  }
}

async function answer(simulation: Simulation, query: Query): Promise<Answer> {
  const position = { step: simulation.step, time: simulation.time };
  switch (query.type) {
    case 'export':
      return { ...position, ...(await exportFile(simulation, query)) };
    case 'frame': {
      const bytes = await simulation.frame(query.request);
      return { ...position, bytes, fileName: 'frame', mediaType: 'application/octet-stream' };
    }
    case 'report': {
      const bytes = utf8(JSON.stringify({ report: (await simulation.report()) ?? null }));
      return { ...position, bytes, fileName: 'report.json', mediaType: 'application/json' };
    }
  }
}
