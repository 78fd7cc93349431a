import { listSnapshots } from '../../db/queries/snapshots.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { colourise, colourRange, defaultColourMap } from '../../domain/colour-maps.ts';
import { writePng } from '../../domain/formats/png.ts';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { patchSize, patchValues } from '../../domain/frames/frame.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { notFound } from '../http/errors.ts';
import type { Services } from '../services.ts';
import { ifMissing } from '../storage/files.ts';
import { snapshotKey } from '../storage/snapshots.ts';

/** The stored frame at `step` or the nearest before it, which may have just been thinned out. */
export async function storedFrame({ db, blobs }: Services, runId: string, step?: number) {
  for (const frame of (await listSnapshots(db, runId, 'frame', step)).reverse()) {
    const bytes = await blobs.read(snapshotKey(frame)).catch(ifMissing);
    if (bytes) return bytes;
  }
  throw notFound('stored frame');
}

/** The first field of the newest stored frame; in 3D, its middle slice. */
export async function thumbnail(services: Services, run: RunRow): Promise<Uint8Array> {
  // A run that is new, or was imported, has no frame yet. That is no error to a list of sessions.
  if ((await listSnapshots(services.db, run.id, 'frame')).length === 0) {
    return writePng({ width: 1, height: 1, pixels: new Uint8Array(4) });
  }
  const [patch] = decodeFrame(await storedFrame(services, run.id)).patches;
  const { fields } = describeSpec(run.spec);
  const field = fields.find(({ name }) => name === patch.field) ?? fields[0];
  const [width, height, depth] = patchSize(patch);
  const slice = patchValues(patch).subarray(Math.floor(depth / 2) * width * height);
  const topDown = Float32Array.from({ length: width * height }, (_, at) => {
    return slice[(height - 1 - Math.floor(at / width)) * width + (at % width)];
  });
  const range = colourRange(field, patch.min, patch.max);
  return writePng({ width, height, pixels: colourise(topDown, defaultColourMap(field), range) });
}
