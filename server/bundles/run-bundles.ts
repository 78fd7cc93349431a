import { randomUUID } from 'node:crypto';
import { listEdits } from '../../db/edits.ts';
import { updateRun } from '../../db/queries/runs.ts';
import { diagnosticNames, readSamples } from '../../db/samples.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { writeBundle, type Bundle } from '../../domain/bundle/bundle.ts';
import { applyChange } from '../../domain/edits.ts';
import { concatenate, utf8 } from '../../domain/formats/bytes.ts';
import { seriesCsvHeader, seriesCsvRow } from '../../domain/formats/series-csv.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import { changeOf, type Edit } from '../../domain/runs.ts';
import { recordOf } from '../../domain/sync/run-room.ts';
import { createRun } from '../runs/create.ts';
import type { Services } from '../services.ts';
import { openSession } from '../sessions/lifecycle.ts';
import { storeUpload, uploadKey } from '../uploads/uploads.ts';
import { VERSION } from '../version.ts';

async function seriesCsv({ db }: Services, run: RunRow): Promise<Uint8Array> {
  const names = await diagnosticNames(db, run.id);
  const parts = [utf8(seriesCsvHeader(names))];
  for await (const samples of readSamples(db, run.id)) {
    parts.push(utf8(samples.map((sample) => seriesCsvRow(sample, names)).join('')));
  }
  return concatenate(parts);
}

export async function exportBundle(services: Services, run: RunRow, title: string) {
  const { preset, step, time, engine, initialSpec: spec } = run;
  // The run may have gone on since its row was read.
  const edits = (await listEdits(services.db, run.id))
    .filter((edit) => edit.seq <= run.seq)
    .map((edit) => ({
      change: changeOf(edit),
      step: edit.step !== null && edit.step <= step ? edit.step : null,
      author: edit.author,
      createdAt: edit.createdAt,
    }));
  const versions = {
    phasedeck: VERSION,
    solver: engine?.solverVersion ?? null,
    adapter: engine?.adapter ?? null,
    software: engine?.software ?? null,
  };
  return writeBundle(
    { title, preset, versions, step, time, spec, edits },
    ({ sha256 }) => services.blobs.read(uploadKey(sha256)),
    await seriesCsv(services, run),
  );
}

function editLog(bundle: Bundle): Edit[] {
  let spec = bundle.spec;
  return bundle.edits.map(({ change, step, author: name, createdAt }, index) => {
    const author = { id: 'imported', name };
    const edit = recordOf(change, spec, { id: randomUUID(), seq: index + 1, author });
    spec = applyChange(spec, change);
    return { ...edit, step, createdAt };
  });
}

/** With it, the run's history says so if the replay is on another adapter or solver version. */
function engineOf({ versions: { adapter, software, solver } }: Bundle): RunRow['engine'] {
  if (adapter === null || solver === null) return null;
  return { adapter, software: software ?? false, solverVersion: solver };
}

/** The new run stands at the bundle's step, which a worker reaches by replay. */
export function importBundle(services: Services, bundle: Bundle, title: string, actor: Actor) {
  const { spec, step, time, samples } = bundle;
  const preset = PRESETS.find(({ name }) => name === bundle.preset)?.name;
  return openSession(services, { title, actor }, async (sessionId) => {
    for (const { file, bytes } of bundle.uploads) {
      await storeUpload(services, { sessionId, uploaderId: actor.id }, file.name, [bytes]);
    }
    const past = { edits: editLog(bundle), step, time, samples };
    return createRun(services, { sessionId, spec, preset, actor, past }, (tx, run) =>
      updateRun(tx, run.id, { engine: engineOf(bundle) }),
    );
  });
}
