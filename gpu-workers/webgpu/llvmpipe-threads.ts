import { availableParallelism } from 'node:os';

const FEW_CORES = 2;
/** A run that needs more device memory than this has dispatches long enough to share out. */
const SMALL_RUN_BYTES = 32 * 2 ** 20;

/**
 * Waking llvmpipe's threads for each dispatch costs a small run more than a second core gains it.
 * So with few cores, llvmpipe computes on the calling thread, which also leaves a core to the site.
 * Mesa reads the setting once, while `start` opens the process's first adapter. No result depends
 * on it.
 */
export async function withThreadsFor<Result>(runBytes: number, start: () => Promise<Result>) {
  const isSerial = availableParallelism() <= FEW_CORES && runBytes <= SMALL_RUN_BYTES;
  if (!isSerial || process.env.LP_NUM_THREADS !== undefined) return start();
  process.env.LP_NUM_THREADS = '0';
  try {
    return await start();
  } finally {
    delete process.env.LP_NUM_THREADS;
  }
}
