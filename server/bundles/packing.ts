/* The slow parts of exporting and importing a bundle. They are offloaded, and work on files. */
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { SAMPLES_PER_CHUNK, toChunks, type Chunk } from '../../db/sample-chunks.ts';
import { readBundle, writeBundle, type Bundle } from '../../domain/bundle/bundle.ts';
import type { Manifest } from '../../domain/bundle/manifest.ts';
import { reapplyChange } from '../../domain/edits.ts';
import type { Edit } from '../../domain/runs.ts';
import { recordOf } from '../../domain/sync/run-room.ts';

const EDITS_PER_PAGE = 200;
const SAMPLES_PER_PAGE = 4 * SAMPLES_PER_CHUNK;

/** As much of a run's past as is stored in one go. */
export interface Page {
  edits: Edit[];
  chunks: Chunk[];
}

export async function packBundle(job: {
  manifest: Manifest;
  uploadsFolder: string;
  seriesPath: string;
  path: string;
}): Promise<void> {
  const readUpload = ({ sha256 }: { sha256: string }) => readFile(join(job.uploadsFolder, sha256));
  const series = await readFile(job.seriesPath);
  await writeFile(job.path, await writeBundle(job.manifest, readUpload, series));
}

/** Validates a bundle, and leaves in `folder` its uploads by hash and its pages by number. */
export async function unpackBundle({ path, folder }: { path: string; folder: string }) {
  const bundle = await readBundle(await readFile(path));
  const { title, preset, versions, step, time, samples, uploads } = bundle;
  const { edits, spec } = editLog(bundle);
  await mkdir(folder);
  for (const { file, bytes } of uploads) await writeFile(join(folder, file.sha256), bytes);
  let pages = 0;
  const write = (page: Page) => writeFile(join(folder, String(pages++)), serialize(page));
  for (let first = 0; first < edits.length; first += EDITS_PER_PAGE) {
    await write({ edits: edits.slice(first, first + EDITS_PER_PAGE), chunks: [] });
  }
  for (let first = 0; first < samples.length; first += SAMPLES_PER_PAGE) {
    await write({ edits: [], chunks: toChunks(samples.slice(first, first + SAMPLES_PER_PAGE)) });
  }
  return {
    ...{ title, preset, versions, step, time, spec, pages },
    initialSpec: bundle.spec,
    files: uploads.map(({ file }) => file),
    seq: edits.length,
    appliedSeq: edits.filter((edit) => edit.step !== null).length,
    lastSample: samples.at(-1),
  };
}

/** The edits as a run's log holds them, and the spec after the last. */
function editLog(bundle: Bundle) {
  let { spec } = bundle;
  const edits = bundle.edits.map(({ change, step, author: name, createdAt }, index): Edit => {
    const author = { id: 'imported', name };
    const edit = recordOf(change, spec, { id: randomUUID(), seq: index + 1, author });
    spec = reapplyChange(spec, change);
    return { ...edit, step, createdAt };
  });
  return { edits, spec };
}
