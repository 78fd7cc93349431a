import { formatBytes } from '../../domain/api/limits.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { WorkerHello } from '../../domain/worker-protocol.ts';

type Capacity = Pick<WorkerHello, 'adapter' | 'solvers'>;

function whyUnfit({ adapter, solvers }: Capacity, spec: Spec): string | undefined {
  if (!Object.hasOwn(solvers, spec.model)) return `no worker has a solver for ${spec.model}`;
  const { largestBuffer, total } = describeSpec(spec).memory;
  const tooLarge = (need: string, limit: number) =>
    `the grid is too large for ${adapter.name}: it needs ${need}, and at most ${formatBytes(limit)} is allowed`;
  if (largestBuffer > adapter.maxBufferBytes) {
    return tooLarge(`a buffer of ${formatBytes(largestBuffer)}`, adapter.maxBufferBytes);
  }
  if (total > adapter.memoryBytes) {
    return tooLarge(`${formatBytes(total)} of memory`, adapter.memoryBytes);
  }
  return undefined;
}

export function canHold(worker: Capacity, spec: Spec): boolean {
  return whyUnfit(worker, spec) === undefined;
}

/** With no workers at all, nothing can be said yet. */
export function whyNoWorkerFits(workers: Capacity[], spec: Spec): string | undefined {
  if (workers.some((worker) => canHold(worker, spec))) return undefined;
  const [largest] = workers.toSorted((a, b) => b.adapter.maxBufferBytes - a.adapter.maxBufferBytes);
  return largest && whyUnfit(largest, spec);
}
