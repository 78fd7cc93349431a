import type { Manifest } from '../../domain/bundle/manifest.ts';
import type { Diagnostics } from '../../domain/models/definition.ts';
import type { Spec } from '../../domain/spec/spec.ts';

/** Where a result folder keeps the files that its spec refers to, named by their hashes. */
export const UPLOADS_FOLDER = 'uploads';

/** What the command hands to the process that computes. */
export interface Job {
  spec: Spec;
  files: Record<string, Uint8Array>;
  out: string;
  /** What to write besides the usual files. */
  exports: { formats: string[]; thickness?: number };
  /** Replays these edits up to a step, in place of following the stop rule. */
  log?: Pick<Manifest, 'edits' | 'step'>;
}

/** The content of summary.json. */
export interface Summary {
  status: 'finished' | 'failed' | 'paused';
  reason: string;
  steps: number;
  time: number;
  adapter: string;
  /** Stepping and sampling, without start-up or file output. */
  seconds: number;
  diagnostics: Diagnostics;
}

export type JobMessage =
  | { type: 'progress'; text: string; fraction?: number }
  | { type: 'warning'; message: string }
  | { type: 'done'; summary: Summary }
  | { type: 'error'; message: string; isBadInput: boolean };
