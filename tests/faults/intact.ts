import { expect } from 'vitest';
import { uninterrupted } from '../support/runs.ts';

export const SABOTAGE = new URL('./sabotage.js', import.meta.url);

/** The environment that slows the workers of a `phasedeck` command. */
export const SLOWED = { NODE_OPTIONS: `--import=${SABOTAGE}` };

/**
 * Pauses the run a little further on, and holds its field and every sample against the same spec
 * and edits stepped through without a server.
 */
export async function expectIntact(run) {
  await run.applied();
  const { step: pausedAt, initialSpec } = await run
    .control('pause')
    .then(() => run.until((state) => state.status === 'paused'));
  const { step } = await run.runTo(pausedAt + 15);
  const expected = await uninterrupted(initialSpec, await run.edits(), step);
  expect(await run.field()).toEqual(expected.field);
  // The pause above may have added a sample of its own.
  const isPlanned = (sample) => sample.step !== pausedAt;
  expect((await run.samples()).filter(isPlanned)).toEqual(expected.samples.filter(isPlanned));
}
