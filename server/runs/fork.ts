import { randomUUID } from 'node:crypto';
import { lockRun, updateRun } from '../../db/queries/runs.ts';
import { copySamples } from '../../db/samples.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { Fork } from '../../domain/api/runs.ts';
import { applyChange, type SetChange } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import type { Edit } from '../../domain/runs.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { recordOf } from '../../domain/sync/run-room.ts';
import type { Services } from '../services.ts';
import { copySnapshots } from '../storage/snapshots.ts';
import { createRun } from './create.ts';
import { insertEvent } from './events.ts';
import { historyAt } from './history.ts';
import { requireReached } from './state.ts';

/** A new run with its own copy of the parent's past, so that nothing done to one harms the other. */
export async function forkRun(
  services: Services,
  runId: string,
  { step, set = {}, name }: Fork,
  actor: Actor,
): Promise<string> {
  const { db, blobs } = services;
  const parent = await requireReached(db, runId, step);
  const { sessionId, preset, initialSpec } = parent;
  // At step 0 overrides go into the spec itself, since they may shape the initial state.
  const spec = step === 0 ? withOverrides(initialSpec, set) : initialSpec;
  const past =
    step === 0
      ? undefined
      : { step, ...withEditsFor(await historyAt(db, parent, step), set, actor) };

  return createRun(services, { sessionId, spec, preset, name, actor, past }, async (tx, fork) => {
    const message = step === 0 ? `restarted from ${parent.name}` : `forked from ${parent.name}`;
    await insertEvent(tx, fork.id, { kind: 'forked', step, message, author: actor.name });
    const lineage = { parentId: runId, forkStep: step };
    if (step === 0) return updateRun(tx, fork.id, lineage);
    await lockRun(tx, runId);
    await copySnapshots({ db: tx, blobs }, runId, fork.id, step);
    const last = await copySamples(tx, runId, fork.id, step);
    return updateRun(tx, fork.id, {
      ...lineage,
      engine: parent.engine,
      // Between two samples this is early, until a worker has loaded the fork.
      time: step === parent.step ? parent.time : last?.time,
      sampledStep: last?.step,
      diagnostics: last?.values,
    });
  });
}

/** Adds one edit per override, in an order that keeps the spec valid after each. */
function withEditsFor(
  history: { edits: Edit[]; spec: Spec },
  set: Record<string, unknown>,
  author: Actor,
) {
  const waiting = Object.entries(set).map(([path, value]): SetChange => {
    return { type: 'set', path, value: value ?? null };
  });
  const edits = [...history.edits];
  let { spec } = history;
  while (waiting.length > 0) {
    const allowed = waiting.findIndex((change) => isAllowed(spec, change));
    const [change] = waiting.splice(Math.max(0, allowed), 1);
    const before = spec;
    spec = applyChange(before, change);
    edits.push(recordOf(change, before, { id: randomUUID(), seq: edits.length + 1, author }));
  }
  return { edits, spec };
}

function isAllowed(spec: Spec, change: SetChange): boolean {
  try {
    applyChange(spec, change);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
