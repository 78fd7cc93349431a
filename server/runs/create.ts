import type { Database } from '../../db/connection.ts';
import { insertEdits } from '../../db/edits.ts';
import { insertRun } from '../../db/queries/runs.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { NewRun } from '../../domain/api/runs.ts';
import { InputError } from '../../domain/errors.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import type { Edit } from '../../domain/runs.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { Services } from '../services.ts';
import { announce } from '../sessions/session-parts.ts';
import { readFileChecks } from '../uploads/file-checks.ts';
import { requireUploads } from '../uploads/uploads.ts';
import { checkRunFits } from './limits.ts';
import { announceRun } from './state.ts';

export const LOADING = { title: 'loading', fraction: 0 };

interface RunPlan {
  sessionId: string;
  /** The spec at step 0. */
  spec: Spec;
  preset?: string | null;
  name?: string;
  actor: Actor;
  /** The run stands at this step, which a worker reaches by replay. `spec` follows the edits. */
  past?: { step: number; edits: Edit[]; spec: Spec };
}

export function specFor({ preset, spec, set }: NewRun): { spec: Spec; preset?: string } {
  const base = preset === undefined ? undefined : presetNamed(preset).spec;
  if (!spec && !base) throw new InputError('give a "preset" by name, or a "spec"');
  return { spec: withOverrides(spec ?? base, set), preset };
}

/** Makes a paused run. `inherit` fills in more of its past before anyone can see it. */
export async function createRun(
  services: Services,
  { sessionId, spec: initialSpec, preset, name, actor, past }: RunPlan,
  inherit?: (tx: Database, run: RunRow) => Promise<RunRow>,
): Promise<string> {
  const { step = 0, edits = [], spec = initialSpec } = past ?? {};
  await checkRunFits(services, spec, actor, sessionId);
  await requireUploads(services, sessionId, [initialSpec, edits], actor);
  const checkFiles = await readFileChecks(services, spec);
  checkFiles(spec);

  const run = await services.db.transaction(async (tx) => {
    const row = await insertRun(tx, {
      ...{ sessionId, name, preset, initialSpec, spec, step },
      seq: edits.length,
      appliedSeq: edits.filter((edit) => edit.step !== null).length,
      activity: LOADING,
    });
    await insertEdits(tx, row.id, edits);
    return inherit?.(tx, row) ?? row;
  });
  return introduceRun(services, run);
}

/** Tells the session of a new run, and has a worker load it. Answers its id. */
export async function introduceRun(services: Services, run: RunRow): Promise<string> {
  await announceRun(services, run);
  announce(services, run.sessionId, 'runs');
  services.bus.publish('run-changed', { runId: run.id, load: true });
  return run.id;
}
