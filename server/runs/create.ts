import { randomBytes } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Database } from '../../db/connection.ts';
import { insertEdits } from '../../db/edits.ts';
import { appendSamples } from '../../db/samples.ts';
import { runs, type RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { NewRun } from '../../domain/api/runs.ts';
import { applyChange } from '../../domain/edits.ts';
import { InputError } from '../../domain/errors.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import type { Position, Sample } from '../../domain/run-plan.ts';
import { changeOf, type Edit } from '../../domain/runs.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { Services } from '../services.ts';
import { requireUploads } from '../uploads/uploads.ts';
import { checkRunFits } from './limits.ts';
import { announceRun } from './state.ts';

export const LOADING = { title: 'loading', fraction: 0 };

export interface RunPlan {
  sessionId: string;
  /** The spec at step 0. */
  spec: Spec;
  preset?: string | null;
  name?: string;
  actor: Actor;
  /** The run stands at this step, which a worker reaches by replay. */
  past?: Position & { edits: Edit[]; samples?: Sample[] };
}

export function specFor({ preset, spec, set }: NewRun): { spec: Spec; preset?: string } {
  const base = preset === undefined ? undefined : presetNamed(preset).spec;
  if (!spec && !base) throw new InputError('give a "preset" by name, or a "spec"');
  return { spec: withOverrides(spec ?? base, set), preset };
}

export function specAfter(spec: Spec, edits: Edit[]): Spec {
  return edits.reduce((before, edit) => applyChange(before, changeOf(edit)), spec);
}

/** The edits that shaped the state at `step`. */
export function editsBefore(edits: Edit[], step: number): Edit[] {
  return edits.filter((edit) => edit.step !== null && edit.step < step);
}

/** Makes a paused run. `inherit` fills in more of its past before anyone can see it. */
export async function createRun(
  services: Services,
  { sessionId, spec: initialSpec, preset, name, actor, past }: RunPlan,
  inherit?: (tx: Database, run: RunRow) => Promise<RunRow>,
): Promise<string> {
  const { step = 0, time = 0, edits = [] } = past ?? {};
  const samples = orderedUpTo(past?.samples ?? [], step);
  const spec = specAfter(initialSpec, edits);
  await checkRunFits(services, spec, actor, sessionId);
  await requireUploads(services, sessionId, [initialSpec, edits], actor);

  const run = await services.db.transaction(async (tx) => {
    const [row] = await tx
      .insert(runs)
      .values({
        ...{ sessionId, preset, initialSpec, spec, step, time },
        id: randomBytes(8).toString('hex'),
        name: name ?? `Run ${(await tx.$count(runs, eq(runs.sessionId, sessionId))) + 1}`,
        seq: edits.length,
        appliedSeq: edits.filter((edit) => edit.step !== null).length,
        sampledStep: samples.at(-1)?.step,
        diagnostics: samples.at(-1)?.values,
        activity: LOADING,
      })
      .returning();
    await insertEdits(tx, row.id, edits);
    await appendSamples(tx, row.id, samples);
    return inherit?.(tx, row) ?? row;
  });
  await announceRun(services, run);
  services.rooms.broadcast(sessionId, { type: 'changed', part: 'runs' });
  services.bus.publish('run-changed', { runId: run.id, load: true });
  return run.id;
}

function orderedUpTo(samples: Sample[], step: number): Sample[] {
  const kept: Sample[] = [];
  for (const sample of samples) {
    const isNext = Number.isInteger(sample.step) && sample.step > (kept.at(-1)?.step ?? -1);
    if (isNext && sample.step <= step) kept.push(sample);
  }
  return kept;
}
