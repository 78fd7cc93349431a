import { randomUUID } from 'node:crypto';
import { findEdit, insertEdits, listEdits } from '../../db/edits.ts';
import { updateRun } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { applyIfValid, type Change } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import type { Edit } from '../../domain/runs.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { filesIn } from '../../domain/spec/values.ts';
import { requireStorable } from '../../domain/storable.ts';
import { RunRoom, type RoomHost } from '../../domain/sync/run-room.ts';
import { whyNoWorkerFits } from '../fleet/capacity.ts';
import type { Services } from '../services.ts';
import { readFileChecks } from '../uploads/file-checks.ts';
import { requireUploads } from '../uploads/uploads.ts';
import { requireAlive, wantsToRun } from './control.ts';
import { takeTurn } from './sole-control.ts';
import { announceRun, requireRun, runStates, withRun } from './state.ts';

/** The room core on top of the database and the sockets. */
export function runRoom(services: Services, checkFiles?: (spec: Spec) => void): RunRoom {
  const withLog: RoomHost['withLog'] = async (runId, work) => {
    let resumed: RunRow | undefined;
    const result = await withRun(services.db, runId, async (tx, run) =>
      work({
        state: (await runStates(tx, [run]))[0],
        spec: run.spec,
        editWithId: (id) => findEdit(tx, runId, id),
        editsAfter: (seq) => listEdits(tx, runId, seq),
        async append(edit, spec) {
          requireAlive(run);
          requireRoomFor(services, spec);
          checkFiles?.(spec);
          await insertEdits(tx, runId, [edit]);
          // A steady state is steady no longer, so the run goes to find the new one.
          const resumes = run.status === 'finished' && run.cause === 'converged';
          const changes = { spec, seq: edit.seq, ...(resumes && wantsToRun(run)) };
          const updated = await updateRun(tx, runId, changes);
          if (resumes) resumed = updated;
        },
      }),
    );
    if (resumed) await announceRun(services, resumed);
    return result;
  };
  return new RunRoom({
    withLog,
    broadcast: (runId, message) => services.rooms.tellWatchers(runId, message),
  });
}

function requireRoomFor({ fleet }: Services, spec: Spec): void {
  const problem = whyNoWorkerFits(fleet.everyWorker(), spec);
  if (problem) throw new InputError(`with this edit, ${problem}`);
}

export async function submitEdit(
  services: Services,
  runId: string,
  change: Change,
  actor: Actor,
  id: string = randomUUID(),
): Promise<Edit> {
  requireStorable(change);
  const { sessionId, spec } = await requireRun(services.db, runId);
  await takeTurn(services.db, sessionId, actor);
  await requireUploads(services, sessionId, change, actor);
  // Files are read first, because the run's lock must not wait for them.
  const likely = filesIn(change).length > 0 ? applyIfValid(spec, change) : spec;
  const checkFiles = await readFileChecks(services, likely);
  const edit = await runRoom(services, checkFiles).submit(runId, id, change, actor);
  services.bus.publish('run-changed', { runId });
  return edit;
}
