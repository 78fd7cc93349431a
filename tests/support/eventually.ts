import { setTimeout as delay } from 'node:timers/promises';

const PATIENCE_MS = 300_000;

/** Polls until `probe` answers something truthy, and answers that. A throw counts as "not yet". */
export async function eventually<Result>(probe: () => Result, what = String(probe)) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let failure; ; await delay(50)) {
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw new Error(`never happened: ${what}`, { cause: failure });
  }
}
