/*
 * A bundle is a ZIP archive that defines a run: bundle.json (spec, edits, versions), the uploads
 * that they name under uploads/SHA256, and optionally the curves so far as series.csv.
 */
import { zipSync } from 'fflate';
import { formatBytes, MAX_BUNDLE_BYTES } from '../api/limits.ts';
import { InputError, messageOf } from '../errors.ts';
import { inFile, utf8 } from '../formats/bytes.ts';
import { requireWithinLimit } from '../formats/limits.ts';
import { decodeText } from '../formats/text.ts';
import type { Sample } from '../run-plan.ts';
import { filesIn, type FileRef } from '../spec/values.ts';
import { requireStorable } from '../storable.ts';
import { readArchive } from './archive.ts';
import {
  BUNDLE_FORMAT,
  BUNDLE_VERSION,
  MAX_BUNDLE_EDITS,
  parseManifest,
  type Manifest,
} from './manifest.ts';
import { parseSeries, SERIES } from './series.ts';

export interface Bundle extends Manifest {
  uploads: { file: FileRef; bytes: Uint8Array }[];
  samples: Sample[];
}

const MANIFEST = 'bundle.json';
const MAX_MANIFEST_BYTES = 64 * 2 ** 20;
const uploadName = ({ sha256 }: FileRef) => `uploads/${sha256}`;

function filesOf({ spec, edits }: Manifest): FileRef[] {
  return [...new Map(filesIn([spec, edits]).map((file) => [file.sha256, file])).values()];
}

export async function writeBundle(
  manifest: Manifest,
  readFile: (file: FileRef) => Promise<Uint8Array>,
  seriesCsv?: Uint8Array,
): Promise<Uint8Array> {
  const header = { format: BUNDLE_FORMAT, version: BUNDLE_VERSION };
  const files: Record<string, Uint8Array> = {};
  let total = 0;
  const add = (name: string, bytes: Uint8Array) => {
    files[name] = bytes;
    total += bytes.length;
    if (total <= MAX_BUNDLE_BYTES) return;
    throw new InputError(`this run does not fit a bundle's ${formatBytes(MAX_BUNDLE_BYTES)}`);
  };
  add(MANIFEST, utf8(`${JSON.stringify({ ...header, ...manifest }, null, 2)}\n`));
  if (manifest.edits.length > MAX_BUNDLE_EDITS || total > MAX_MANIFEST_BYTES) {
    const limit = `${MAX_BUNDLE_EDITS} edits, of ${formatBytes(MAX_MANIFEST_BYTES)} in all`;
    throw new InputError(`this run does not fit a bundle, which holds at most ${limit}`);
  }
  for (const file of filesOf(manifest)) add(uploadName(file), await readFile(file));
  if (seriesCsv) add(SERIES, seriesCsv);
  // Deflating a large mesh would take longer than sending it.
  return zipSync(files, { level: total < 2 ** 24 ? 6 : 0 });
}

export async function readBundle(bytes: Uint8Array, name = 'the bundle'): Promise<Bundle> {
  const bundle = inFile(name, () => unpack(readArchive(bytes, MAX_BUNDLE_BYTES)));
  for (const { file, bytes: content } of bundle.uploads) {
    if ((await sha256Of(content)) === file.sha256) continue;
    throw new InputError(`${name}: its copy of "${file.name}" is damaged`);
  }
  return bundle;
}

function unpack(files: Map<string, Uint8Array>): Bundle {
  // Unpacking and packing again by hand often adds a folder around the files.
  const path = [...files.keys()].find((it) => it === MANIFEST || it.endsWith(`/${MANIFEST}`));
  if (path === undefined) throw new InputError(`it has no ${MANIFEST}`);
  const entry = (name: string) => files.get(path.slice(0, -MANIFEST.length) + name);

  const manifest = parseManifest(parseJson(files.get(path)!));
  const uploads = filesOf(manifest).map((file) => {
    const bytes = entry(uploadName(file));
    if (!bytes) throw new InputError(`it lacks the file "${file.name}"`);
    return { file, bytes };
  });
  const series = entry(SERIES);
  return { ...manifest, uploads, samples: series ? parseSeries(series, manifest.step) : [] };
}

function parseJson(bytes: Uint8Array): unknown {
  requireWithinLimit(`its ${MANIFEST}`, bytes.length, MAX_MANIFEST_BYTES);
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`its ${MANIFEST} is not JSON: ${messageOf(error)}`);
  }
  requireStorable(value);
  return value;
}

async function sha256Of(bytes: Uint8Array): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>);
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}
