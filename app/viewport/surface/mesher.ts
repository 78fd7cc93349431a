import { toast } from '../../ui/toast.tsx';
import type { MeshJob, MeshResult } from './mesh-worker.ts';

/** Meshes frames in a worker, one at a time. Of the jobs that wait, only the newest is done. */
export class Mesher {
  private readonly worker = new Worker(new URL('./mesh-worker.ts', import.meta.url), {
    type: 'module',
  });
  private wanted?: MeshJob;
  private working?: MeshJob;

  constructor(onResult: (result: MeshResult, job: MeshJob) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<MeshResult>) => {
      onResult(data, this.working!);
      this.next();
    };
    this.worker.onerror = ({ message }) => {
      toast(`The surface could not be drawn: ${message}`, 'danger');
      this.next();
    };
  }

  request(job: MeshJob): void {
    const { bytes, display, range } = this.wanted ?? {};
    if (job.bytes === bytes && job.display === display && String(job.range) === String(range))
      return;
    this.wanted = job;
    if (!this.working) this.next();
  }

  dispose(): void {
    this.worker.terminate();
  }

  private next(): void {
    this.working = this.wanted === this.working ? undefined : this.wanted;
    if (this.working) this.worker.postMessage(this.working);
  }
}
