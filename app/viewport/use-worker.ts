import { useEffect, useEffectEvent, useRef } from 'react';
import { toast } from '../ui/toast.tsx';

interface Done<Job, Result> {
  job: Job;
  result: Result;
}

const isSame = (a: unknown, b: unknown) => a === b || (Array.isArray(a) && String(a) === String(b));

/** Does one job at a time. Of the jobs that wait, only the newest is done. */
class JobQueue<Job extends object, Result> {
  done?: Done<Job, Result>;
  private wanted?: Job;
  private working?: Job;

  constructor(
    readonly worker: Worker,
    onDone: () => void,
  ) {
    worker.onmessage = ({ data }: MessageEvent<Result>) => {
      this.done = { job: this.working!, result: data };
      this.next();
      onDone();
    };
    worker.onerror = ({ message = 'a script did not load' }) => {
      toast(`The picture could not be drawn: ${message}`, 'danger');
      this.next();
    };
  }

  request(job: Job): void {
    const { wanted } = this;
    if (wanted && (Object.keys(job) as (keyof Job)[]).every((key) => isSame(job[key], wanted[key])))
      return;
    this.wanted = job;
    if (!this.working) this.next();
  }

  private next(): void {
    this.working = this.wanted === this.working ? undefined : this.wanted;
    if (this.working) this.worker.postMessage(this.working);
  }
}

/** Keeps the work on frames off the page's thread. A job that equals the last is not done again. */
export function useWorker<Job extends object, Result>(start: () => Worker, onDone: () => void) {
  const queue = useRef<JobQueue<Job, Result>>(undefined);
  const notify = useEffectEvent(onDone);
  useEffect(() => {
    const own = new JobQueue<Job, Result>(start(), () => notify());
    queue.current = own;
    return () => own.worker.terminate();
  }, [start]);
  return {
    request: (job: Job) => queue.current?.request(job),
    lastDone: () => queue.current?.done,
  };
}
