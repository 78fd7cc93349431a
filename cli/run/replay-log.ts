import type { Outcome, RunLoop } from '../../gpu-workers/run/run-loop.ts';
import type { Job } from './job.ts';

/** Steps through an edit log to the state at its last step, sampling on the way. */
export async function replayLog(loop: RunLoop, log: NonNullable<Job['log']>): Promise<Outcome> {
  for (const [index, { change, step }] of log.edits.entries()) {
    if (step === null || step >= log.step) break;
    const outcome = await loop.run({ untilStep: step });
    if (outcome.cause !== 'untilStep') return outcome;
    await loop.submit({ ...change, seq: index + 1, step: null });
  }
  const outcome = await loop.run({ untilStep: log.step });
  return outcome.cause === 'untilStep' ? { ...outcome, status: 'finished' } : outcome;
}
