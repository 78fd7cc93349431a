import { DelayedError, Queue, Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import type { RunQueue, RunStarter } from '../fleet/run-queue.ts';
import type { Services } from '../services.ts';

const QUEUE_NAME = 'runs';
const RETRY_MS = 1000;

/**
 * Places runs across web nodes with BullMQ. A job is a run's id, and stays active for as long as
 * the run holds a slot; if its node dies, the job stalls and passes to another. Jobs carry no
 * state, so a lost or doubled one does no harm.
 */
export class JobQueue implements RunQueue {
  private readonly queue: Queue;
  private readonly worker: Worker;

  constructor(
    private readonly connection: Redis,
    private readonly starter: RunStarter,
    private readonly services: Services,
  ) {
    const options = { connection, prefix: 'phasedeck' };
    this.queue = new Queue(QUEUE_NAME, {
      ...options,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.worker = new Worker(QUEUE_NAME, (job, token) => this.process(job, token), {
      ...options,
      autorun: false,
      lockDuration: 15_000,
      stalledInterval: 5000,
      runRetryDelay: 2000,
      // Crashes are counted in the database.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
    });
    const logError = (err: Error) => services.log.debug({ err }, 'the run queue had an error');
    this.queue.on('error', logError);
    this.worker.on('error', logError);
    this.worker.on('completed', () => starter.fillSlots());
  }

  async offer(runIds: string[]): Promise<void> {
    if (runIds.length === 0 || this.connection.status !== 'ready') return;
    const jobs = runIds.map((jobId) => ({ name: 'run', data: {}, opts: { jobId } }));
    // Not awaited: if Redis goes now, the answer comes only when it is back.
    this.queue.addBulk(jobs).catch((error: Error) => this.queue.emit('error', error));
  }

  /** A node takes as many jobs as it has slots. */
  resize(slots: number): void {
    const { worker } = this;
    worker.concurrency = Math.max(1, slots);
    const resized =
      slots === 0
        ? worker.pause(true)
        : worker.isPaused()
          ? worker.resume()
          : worker.isRunning() || worker.run();
    Promise.resolve(resized).catch((err: unknown) =>
      this.services.log.warn({ err }, 'could not resize the run queue'),
    );
  }

  async close(): Promise<void> {
    if (this.connection.status === 'ready') {
      await Promise.all([this.worker.close(true), this.queue.close()]);
    }
    this.connection.disconnect();
  }

  private async process(job: Job, token?: string): Promise<void> {
    const outcome = await this.starter.start(job.id!);
    if (outcome === 'unwanted') return;
    if (outcome !== 'later') return outcome.stopped;
    await job.moveToDelayed(Date.now() + RETRY_MS, token);
    throw new DelayedError();
  }
}
