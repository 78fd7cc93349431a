import { deserialize } from 'node:v8';
import { insertEdits } from '../../db/edits.ts';
import { insertRun, updateRun } from '../../db/queries/runs.ts';
import { appendChunks } from '../../db/samples.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import type { JobResult } from '../offload/jobs.ts';
import { offload } from '../offload/offload.ts';
import { introduceRun, LOADING } from '../runs/create.ts';
import { checkRunFits } from '../runs/limits.ts';
import type { Services } from '../services.ts';
import { openSession } from '../sessions/lifecycle.ts';
import { scratchKey } from '../storage/blobs.ts';
import { storeUpload } from '../uploads/uploads.ts';
import type { Page } from './packing.ts';

type Unpacked = JobResult<'unpackBundle'>;

/** The new run stands at the bundle's step, which a worker reaches by replay. */
export async function importBundle(
  services: Services,
  content: AsyncIterable<Uint8Array>,
  { title, actor }: { title?: string; actor: Actor },
) {
  const { blobs } = services;
  const [staged, folder] = [await blobs.stage(content), scratchKey()];
  try {
    const paths = { path: blobs.path(staged), folder: blobs.path(folder) };
    const bundle = await offload('unpackBundle', 'the bundle', paths);
    const session = { title: title ?? bundle.title, actor };
    const created = await openSession(services, session, async (sessionId) => {
      await checkRunFits(services, bundle.spec, actor, sessionId);
      const home = { sessionId, uploaderId: actor.id };
      for (const { sha256, name } of bundle.files) {
        await storeUpload(services, home, name, (await blobs.stream(`${folder}/${sha256}`))!);
      }
      return introduceRun(services, await storeRun(services, sessionId, bundle, folder));
    });
    return { ...created, step: bundle.step };
  } finally {
    await Promise.all([staged, folder].map((key) => blobs.remove(key)));
  }
}

/**
 * A page at a time, since one long transaction would hold up all of PGlite. Until the last update
 * nobody can find the run, and it has no work for a worker.
 */
async function storeRun(
  { db, blobs }: Services,
  sessionId: string,
  bundle: Unpacked,
  folder: string,
) {
  const { initialSpec, spec, step, time, seq, appliedSeq, lastSample } = bundle;
  const preset = PRESETS.find(({ name }) => name === bundle.preset)?.name;
  const dormant = { sessionId, preset, initialSpec, spec, step, time, sampledStep: 0 };
  const { id } = await insertRun(db, dormant);
  for (let page = 0; page < bundle.pages; page++) {
    const { edits, chunks }: Page = deserialize(await blobs.read(`${folder}/${page}`));
    await db.transaction(async (tx) => {
      await insertEdits(tx, id, edits);
      await appendChunks(tx, id, chunks);
    });
  }
  return updateRun(db, id, {
    seq,
    appliedSeq,
    sampledStep: lastSample?.step ?? null,
    diagnostics: lastSample?.values,
    engine: engineOf(bundle),
    activity: LOADING,
  });
}

/** With it, the run's history says so if the replay is on another adapter or solver version. */
function engineOf({ versions: { adapter, software, solver } }: Unpacked): RunRow['engine'] {
  if (adapter === null || solver === null) return null;
  return { adapter, software: software ?? false, solverVersion: solver };
}
