import { z } from 'zod';
import { LENGTH_UNIT_NAMES } from '../length-units.ts';
import { runStateSchema } from '../runs.ts';
import { doneSchema, endpoint } from './endpoint.ts';
import { MAX_TITLE_LENGTH } from './limits.ts';
import { roleSchema, teamAccessSchema } from './roles.ts';
import { newRunSchema } from './runs.ts';
import { timeSchema, titleSchema } from './values.ts';

export const SESSIONS_PER_PAGE = 100;

const common = {
  id: z.string(),
  title: z.string(),
  /** `null` if the admin token made it, or its owner has been removed. */
  owner: z.object({ id: z.string(), name: z.string() }).nullable(),
  teamAccess: teamAccessSchema,
  archived: z.boolean(),
  createdAt: timeSchema,
  updatedAt: timeSchema,
  /** The caller's. */
  role: roleSchema,
};

export const sessionSchema = z.object({
  ...common,
  /** Whether the caller may make and revoke share links. */
  canShare: z.boolean(),
  /** Oldest first. */
  runs: z.array(runStateSchema),
});
export type Session = z.infer<typeof sessionSchema>;

export const sessionSummarySchema = z.object({
  ...common,
  runCount: z.int(),
  /** A running or queued run if there is one, and otherwise the newest. */
  run: runStateSchema.nullable(),
});
export type SessionSummary = z.infer<typeof sessionSummarySchema>;

/** An uploaded mesh, around which the spec is fitted. */
export const shapeSchema = z.strictObject({
  file: z.strictObject({ sha256: z.string().regex(/^[0-9a-f]{64}$/), name: z.string().max(255) }),
  /** Of the file's coordinates. */
  unit: z.enum(LENGTH_UNIT_NAMES).optional(),
});
export type Shape = z.infer<typeof shapeSchema>;

const createdSessionSchema = z.object({ id: z.string(), runId: z.string() });

export const sessionEndpoints = {
  listSessions: endpoint({
    method: 'get',
    path: '/api/sessions',
    summary: 'The sessions you can reach, most recently changed first',
    access: 'member',
    query: z.object({
      /** Words that must each occur in the title, the owner's name, or a run's name or model. */
      search: z.string().max(MAX_TITLE_LENGTH).optional(),
      archived: z.union([z.boolean(), z.stringbool()], 'must be true or false').optional(),
      offset: z.coerce.number<number>().int().min(0).max(1e9).optional(),
    }),
    response: z.object({ sessions: z.array(sessionSummarySchema), more: z.boolean() }),
  }),
  createSession: endpoint({
    method: 'post',
    path: '/api/sessions',
    summary: 'Make a session from a preset or a spec; its run starts paused at step 0',
    access: 'member',
    limit: 'create',
    body: newRunSchema.omit({ name: true }).extend({
      shape: shapeSchema.optional(),
      title: titleSchema.optional(),
      teamAccess: teamAccessSchema.optional(),
    }),
    response: createdSessionSchema,
  }),
  getSession: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}',
    summary: 'A session and its runs',
    access: 'viewer',
    response: sessionSchema,
  }),
  updateSession: endpoint({
    method: 'patch',
    path: '/api/sessions/{sessionId}',
    summary: "Rename a session; its owner may also archive it and set the team's access",
    access: 'teammate',
    body: z
      .strictObject({ title: titleSchema, archived: z.boolean(), teamAccess: teamAccessSchema })
      .partial(),
    response: sessionSchema,
  }),
  duplicateSession: endpoint({
    method: 'post',
    path: '/api/sessions/{sessionId}/duplicate',
    summary: "Make a session of your own from a run's current spec, at step 0",
    access: 'teammate',
    limit: 'create',
    body: z.strictObject({
      title: titleSchema.optional(),
      /** By default the newest run. */
      runId: z.string().max(64).optional(),
    }),
    response: createdSessionSchema,
  }),
  deleteSession: endpoint({
    method: 'delete',
    path: '/api/sessions/{sessionId}',
    summary: 'Delete a session with its runs, links and comments',
    access: 'owner',
    response: doneSchema,
  }),
};
