import type { z } from 'zod';
import { insertSweep, type SweepRow } from '../../db/queries/sweeps.ts';
import { MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import type { sweepEndpoints } from '../../domain/api/sweeps.ts';
import { InputError } from '../../domain/errors.ts';
import type { Grant } from '../access/principal.ts';
import { controlRun } from '../runs/control.ts';
import { deleteRun } from '../runs/delete.ts';
import { forkRun } from '../runs/fork.ts';
import { requireRun } from '../runs/state.ts';
import type { Services } from '../services.ts';
import { valueText } from './results.ts';

type SweepRequest = z.output<typeof sweepEndpoints.createSweep.body>;

/** A fork that never stops would keep the rest of the sweep queued for ever. */
async function requireEnd({ db }: Services, runId: string): Promise<void> {
  const { stop } = (await requireRun(db, runId)).spec;
  if ((stop.steps ?? stop.time ?? stop.tolerance ?? stop.when?.[0]) !== undefined) return;
  const message = 'the forks have no stop rule, so say at which step they should pause';
  throw new InputError([{ path: 'untilStep', message }]);
}

/** Makes and queues one fork per value, or if any value is refused, none. */
export async function startSweep(
  services: Services,
  { sessionId, actor }: Grant,
  runId: string,
  { path, values, step, untilStep }: SweepRequest,
): Promise<SweepRow> {
  if (untilStep !== undefined && untilStep <= step) {
    throw new InputError([
      { path: 'untilStep', message: `must be above the fork's step, ${step}` },
    ]);
  }
  const forks: SweepRow['forks'] = [];
  try {
    for (const value of values) {
      await services.access.limit('create', actor.id);
      const label = `${path.replace(/^params\./, '')} = ${valueText(value)}`;
      const name = [...label].slice(0, MAX_TITLE_LENGTH).join('');
      const id = await forkRun(services, runId, { step, set: { [path]: value }, name }, actor);
      forks.push({ value, runId: id });
      if (untilStep === undefined) await requireEnd(services, id);
    }
    for (const fork of forks) {
      await controlRun(services, fork.runId, { action: 'run', untilStep }, actor);
    }
    return await insertSweep(services.db, { sessionId, runId, step, path, forks, author: actor });
  } catch (error) {
    for (const fork of forks) await deleteRun(services, fork.runId);
    throw error;
  }
}
