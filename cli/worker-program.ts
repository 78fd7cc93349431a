import { extname } from 'node:path';
import { chooseBackend } from '../gpu-workers/webgpu/adapters.ts';
import type { WorkerProgram } from '../server/fleet/pool.ts';

/** The adapter is probed once here, so that each worker process starts at once. */
export async function workerProgram(): Promise<WorkerProgram> {
  const extension = extname(import.meta.url);
  // Without an adapter, the worker finds the same and says how to get one.
  const backend = await chooseBackend().catch(() => process.env.PHASEDECK_ADAPTER);
  return {
    module: new URL(`../gpu-workers/worker/main${extension}`, import.meta.url),
    execArgv: extension === '.ts' ? ['--import', import.meta.resolve('tsx')] : [],
    env: { ...process.env, PHASEDECK_ADAPTER: backend },
  };
}
