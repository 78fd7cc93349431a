import type { Position } from '../../domain/run-plan.ts';
import type { ReportBatch, WorkerReport } from '../../domain/worker-protocol.ts';
import { ServerUnavailable, type ServerFiles } from './files.ts';

const FLUSH_MS = 250;
const MAX_WAITING_REPORTS = 4000;
const MAX_WAITING_FILES = 4;

type Unsent = WorkerReport | ({ type: 'checkpoint' | 'frame'; file: Uint8Array } & Position);
type Contents = Omit<ReportBatch, 'runId' | 'epoch'>;

interface OutboxOptions {
  files: ServerFiles;
  /** Answers whether the batch was stored. */
  send(contents: Contents): Promise<boolean>;
  status(): Omit<Contents, 'reports'>;
  onFailure(error: unknown): void;
}

/** A run's reports on their way to the server: in order, in batches, and one batch at a time. */
export class Outbox {
  private waiting: Unsent[] = [];
  private sending?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private isDue = false;
  private isClosed = false;

  constructor(private readonly options: OutboxOptions) {}

  /** Resolves at once, unless so much is waiting that the run must slow down. */
  async add(report: Unsent): Promise<void> {
    if (this.isClosed) return;
    if (this.waiting.at(-1)?.type === 'progress' && report.type === 'progress') this.waiting.pop();
    this.waiting.push(report);
    const isAwaited = ['applied', 'stopped', 'loaded'].includes(report.type);
    const isFull =
      this.waiting.length >= MAX_WAITING_REPORTS ||
      ('file' in report && this.waiting.filter((it) => 'file' in it).length >= MAX_WAITING_FILES);
    if (isFull) await this.flush();
    else if (isAwaited) void this.flush();
    else this.sendSoon();
  }

  /** Sends the run's status, even if there is nothing else to say. */
  sendSoon(): void {
    if (!this.isClosed) this.timer ??= setTimeout(() => void this.flush(), FLUSH_MS);
  }

  /** Resolves once all that has been added is stored, or the outbox has failed. */
  flush(): Promise<void> {
    this.isDue = true;
    return (this.sending ??= this.sendAll().finally(() => {
      this.sending = undefined;
      if (this.isDue && !this.isClosed) return this.flush();
    }));
  }

  close(): void {
    this.isClosed = true;
    this.waiting = [];
    clearTimeout(this.timer);
  }

  private async sendAll(): Promise<void> {
    if (this.isClosed) return;
    this.isDue = false;
    clearTimeout(this.timer);
    this.timer = undefined;
    const status = this.options.status();
    const reports: WorkerReport[] = [];
    try {
      try {
        for (const report of this.waiting.splice(0)) reports.push(await this.uploaded(report));
      } finally {
        // If a file could not be stored, what came before it still is.
        await this.send({ reports, ...status });
      }
    } catch (error) {
      this.close();
      this.options.onFailure(error);
    }
  }

  private async send(contents: Contents): Promise<void> {
    if (await this.options.send(contents)) return;
    throw new ServerUnavailable("the server refused the run's reports");
  }

  private async uploaded(report: Unsent): Promise<WorkerReport> {
    if (!('file' in report)) return report;
    const { file, ...facts } = report;
    return {
      ...facts,
      bytes: file.length,
      transfer: await this.options.files.upload('snapshot', file),
    };
  }
}
