import { z } from 'zod';
import type { Actor } from './api/roles.ts';
import { setChangeSchema, strokeSchema, type Change } from './edits.ts';
import type { Spec } from './spec/spec.ts';

export const RUN_STATUSES = ['queued', 'running', 'paused', 'finished', 'failed'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export const stepSchema = z.int().min(0);

/** A spec that the server has already validated against its model. */
export const storedSpecSchema = z
  .record(z.string(), z.unknown())
  .describe('A spec') as unknown as z.ZodType<Spec, Spec>;

/** JSON has no NaN or infinity, so a non-finite value travels as null. */
export const liveSampleSchema = z.object({
  step: stepSchema,
  time: z.number(),
  values: z.record(z.string(), z.number().nullable()),
});
export type LiveSample = z.infer<typeof liveSampleSchema>;

export const runStateSchema = z.object({
  id: z.string(),
  sessionId: z.string(),
  name: z.string(),
  model: z.string(),
  /** The preset that the run, or its first ancestor, was made from. */
  preset: z.string().nullable(),
  parentId: z.string().nullable(),
  forkStep: stepSchema.nullable(),
  createdAt: z.string(),
  /** Rises with every change, so that a late message never replaces a newer one. */
  revision: z.int(),
  status: z.enum(RUN_STATUSES),
  /** Why the run finished, failed, paused by itself or is still queued. */
  reason: z.string().nullable(),
  /** A diverged run cannot go on. It can be forked at `step`, its last good one, or before. */
  diverged: z.boolean(),
  step: stepSchema,
  time: z.number(),
  untilStep: stepSchema.nullable(),
  /** The sequence numbers of the last edit stored, and of the last that has taken effect. */
  seq: z.int(),
  appliedSeq: z.int(),
  /** The newest sample's step and values. */
  sampledStep: stepSchema.nullable(),
  diagnostics: liveSampleSchema.shape.values,
  stepsPerSecond: z.number().nullable(),
  /** From 0 to 1, if the run has a known end. */
  progress: z.number().nullable(),
  secondsLeft: z.number().nullable(),
  /** 1 for the next run to start. */
  queuePosition: z.int().nullable(),
  adapter: z.object({ name: z.string(), software: z.boolean() }).nullable(),
  /** Slow work under way: setting up, catching up after a move, or one long step. */
  activity: z.object({ title: z.string(), fraction: z.number() }).nullable(),
});
export type RunState = z.infer<typeof runStateSchema>;

export const editIdSchema = z
  .string()
  .min(1)
  .max(100)
  .regex(/^\P{C}*$/u, 'must be printable text');

const editRecord = {
  /** Chosen by the client, so that a retry is recognised. */
  id: editIdSchema,
  seq: z.int(),
  /** The number of steps completed when it took effect; null until then. */
  step: stepSchema.nullable(),
  author: z.string(),
  authorId: z.string(),
  createdAt: z.string(),
};

export const editSchema = z.discriminatedUnion('type', [
  /** `previous` is the value replaced, or null if there was none. Setting it again reverts. */
  z.object({ ...setChangeSchema.shape, ...editRecord, previous: z.unknown() }),
  z.object({ ...strokeSchema.shape, ...editRecord }),
]);
export type Edit = z.infer<typeof editSchema>;

export function changeOf(edit: Edit): Change {
  if (edit.type === 'set') return { type: 'set', path: edit.path, value: edit.value };
  return { type: 'stroke', brush: edit.brush, points: edit.points, radius: edit.radius };
}

export type Author = Pick<Actor, 'id' | 'name'>;

const RUN_EVENT_KINDS = [
  'started',
  'paused',
  'finished',
  'failed',
  'forked',
  'alert',
  /** Resumed on another adapter or solver version: replay across this step is not bit-exact. */
  'moved',
  /** Resumed after a crash or a damaged checkpoint. */
  'recovered',
] as const;

/** An entry of a run's history that is not an edit. */
export const runEventSchema = z.object({
  id: z.int(),
  runId: z.string(),
  kind: z.enum(RUN_EVENT_KINDS),
  step: stepSchema,
  message: z.string(),
  author: z.string().nullable(),
  createdAt: z.string(),
});
export type RunEvent = z.infer<typeof runEventSchema>;

/** While it lasts, only its holder may edit or control the session's runs. */
export const soleControlSchema = z.object({
  holderId: z.string(),
  holder: z.string(),
  until: z.string(),
});
export type SoleControl = z.infer<typeof soleControlSchema>;
