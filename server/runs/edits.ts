import { randomUUID } from 'node:crypto';
import { findEdit, insertEdits, listEdits } from '../../db/edits.ts';
import { updateRun } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { Change } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import type { Edit } from '../../domain/runs.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { RunRoom, type RoomHost } from '../../domain/sync/run-room.ts';
import { whyNoWorkerFits } from '../fleet/capacity.ts';
import type { Services } from '../services.ts';
import { requireUploads } from '../uploads/uploads.ts';
import { requireAlive, wantsToRun } from './control.ts';
import { takeTurn } from './sole-control.ts';
import { announceRun, requireRun, runStates, withRun } from './state.ts';

/** The room core on top of the database and the sockets. */
export function runRoom(services: Services): RunRoom {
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
  const { sessionId } = await requireRun(services.db, runId);
  await takeTurn(services.db, sessionId, actor);
  if (change.type === 'set') await requireUploads(services, sessionId, change.value, actor);
  const edit = await runRoom(services).submit(runId, id, change, actor);
  services.bus.publish('run-changed', { runId });
  return edit;
}
