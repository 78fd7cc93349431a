import type { Client } from './client.ts';

const POLL_MS = 200;

/** Resolves with the run once it has paused, finished or failed. */
export async function waitUntilIdle(client: Client, runId: string, signal?: AbortSignal) {
  for (;;) {
    const run = await client.getRun({ runId }, { signal });
    if (run.status !== 'queued' && run.status !== 'running') return run;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
