import { createHash } from 'node:crypto';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';

/** An uncorrected design on voxels of size 1. */
export function design(cells, overrides = {}) {
  return presetSpec('merge-p-g', {
    grid: { cells, min: [0, 0, 0], max: cells },
    regions: [{ cellSize: 16 }],
    ...overrides,
  });
}

export function upload(name, bytes) {
  return {
    file: { name, sha256: createHash('sha256').update(bytes).digest('hex') },
    readFile: async () => bytes,
  };
}

export const rowOf = (report, title) =>
  report.sections.flatMap((it) => it.rows).find((it) => it.title === title).value;
