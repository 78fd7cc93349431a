import { z } from 'zod';
import { MAX_NAME_LENGTH } from '../api/limits.ts';
import { titleSchema } from '../api/values.ts';
import { applyChange, changeSchema } from '../edits.ts';
import { InputError } from '../errors.ts';
import { stepSchema } from '../runs.ts';
import { parseSpec } from '../spec/parse.ts';
import type { Spec } from '../spec/spec.ts';

export const BUNDLE_FORMAT = 'phasedeck-bundle';
export const BUNDLE_VERSION = 1;
export const MAX_BUNDLE_EDITS = 50_000;

const editSchema = z.object({
  change: changeSchema,
  /** `null` for an edit that had not yet taken effect. */
  step: stepSchema.nullable(),
  author: z.string().max(MAX_NAME_LENGTH),
  createdAt: z.iso.datetime(),
});

const manifestSchema = z.object({
  title: titleSchema,
  preset: z.string().max(100).nullable(),
  /** What computed it. A replay is bit-exact on the same adapter and solver version. */
  versions: z.object({
    phasedeck: z.string().max(100),
    solver: z.int().nullable(),
    adapter: z.string().max(300).nullable(),
    software: z.boolean().nullable(),
  }),
  /** Where the run stood. */
  step: stepSchema,
  time: z.number().min(0),
  /** The spec at step 0. */
  spec: z.unknown(),
  edits: z.array(editSchema).max(MAX_BUNDLE_EDITS),
});

export type Manifest = z.infer<typeof manifestSchema> & { spec: Spec };

/** Validates a manifest down to each edit, so that what passes can be replayed. */
export function parseManifest(input: unknown): Manifest {
  const { format, version } = (input ?? {}) as Record<string, unknown>;
  if (format !== BUNDLE_FORMAT || !Number.isInteger(version)) {
    throw new InputError('its bundle.json is not that of a Phasedeck bundle');
  }
  if (Number(version) > BUNDLE_VERSION) {
    throw new InputError(
      `it has format version ${version}, but this release reads up to ${BUNDLE_VERSION}; upgrade Phasedeck`,
    );
  }
  const parsed = manifestSchema.safeParse(input);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`its bundle.json is damaged at ${path.join('.')}: ${message}`);
  }
  const manifest = { ...parsed.data, spec: parseSpec(parsed.data.spec) };
  checkEdits(manifest);
  return manifest;
}

function checkEdits({ spec, edits, step: lastStep }: Manifest): void {
  let earliest = 0;
  edits.reduce((current, { change, step }, index) => {
    if (step !== null && (step < earliest || step > lastStep)) {
      throw new InputError(`edit ${index + 1} is out of order, at step ${step}`);
    }
    earliest = step ?? Infinity;
    try {
      return applyChange(current, change);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`edit ${index + 1} cannot be applied: ${error.message}`);
    }
  }, spec);
}
