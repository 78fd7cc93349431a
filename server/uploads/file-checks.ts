import { InputError } from '../../domain/errors.ts';
import type { FileCheck } from '../../domain/models/definition.ts';
import { modelNamed } from '../../domain/models/registry.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { offload } from '../offload/offload.ts';
import type { Services } from '../services.ts';
import { uploadKey } from './uploads.ts';

const MAX_KEPT_FIELDS = 64;

/** The least recently used comes first. A key holds the file's hash, so none is ever stale. */
const kept = new Map<string, Float32Array>();

/**
 * Reads the files on which a spec's validity depends, which the session must hold. Answers a quick
 * check for that spec, or for a later one with the same files.
 */
export async function readFileChecks(services: Services, spec: Spec) {
  const fields = new Map<string, Float32Array>();
  for (const check of checksOf(spec)) {
    fields.set(check.file.sha256, await fieldFor(services, spec, check));
  }
  return (checked: Spec): void => {
    const problems = checksOf(checked).flatMap(({ file, problemsWith }) => {
      const values = fields.get(file.sha256);
      return values ? problemsWith(values) : [];
    });
    if (problems.length > 0) throw new InputError(problems);
  };
}

const checksOf = (spec: Spec) => modelNamed(spec.model).fileChecks?.(spec) ?? [];

async function fieldFor({ blobs }: Services, { grid }: Spec, { path, file, cells }: FileCheck) {
  const key = [file.sha256, grid.cells, cells].join(' ');
  const job = { path: blobs.path(uploadKey(file.sha256)), name: file.name, grid, cells };
  const values =
    kept.get(key) ??
    (await offload('sampleFieldFile', file.name, job).catch((error: unknown) => {
      throw error instanceof InputError
        ? new InputError([{ path, message: error.message }])
        : error;
    }));
  kept.delete(key);
  kept.set(key, values);
  if (kept.size > MAX_KEPT_FIELDS) kept.delete(kept.keys().next().value!);
  return values;
}
