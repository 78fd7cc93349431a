import type { Readable } from 'node:stream';
import { listEdits } from '../../db/edits.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import type { Manifest } from '../../domain/bundle/manifest.ts';
import { changeOf } from '../../domain/runs.ts';
import { offload } from '../offload/offload.ts';
import { seriesCsv } from '../results/curves.ts';
import type { Services } from '../services.ts';
import { scratchKey } from '../storage/blobs.ts';
import { UPLOADS_PREFIX } from '../uploads/uploads.ts';
import { VERSION } from '../version.ts';

export async function exportBundle(
  services: Services,
  run: RunRow,
  title: string,
): Promise<Readable> {
  const { db, blobs } = services;
  const manifest = await manifestOf(services, run, title);
  const [series, bundle] = [await blobs.stage(seriesCsv(db, run)), scratchKey()];
  try {
    await offload('packBundle', 'the bundle', {
      manifest,
      uploadsFolder: blobs.path(UPLOADS_PREFIX),
      seriesPath: blobs.path(series),
      path: blobs.path(bundle),
    });
    return (await blobs.stream(bundle))!;
  } finally {
    await Promise.all([series, bundle].map((key) => blobs.remove(key)));
  }
}

async function manifestOf({ db }: Services, run: RunRow, title: string): Promise<Manifest> {
  const { preset, step, time, engine, initialSpec: spec } = run;
  // The run may have gone on since its row was read.
  const edits = (await listEdits(db, run.id))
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
  return { title, preset, versions, step, time, spec, edits };
}
