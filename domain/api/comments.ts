import { z } from 'zod';
import { doneSchema, endpoint } from './endpoint.ts';
import { MAX_COMMENT_LENGTH } from './limits.ts';
import { actorSchema } from './roles.ts';
import { idSchema, nameSchema, text, timeSchema, viewQuerySchema } from './values.ts';

export const commentSchema = z.object({
  id: z.string(),
  author: actorSchema,
  text: z.string(),
  createdAt: timeSchema,
});
export type Comment = z.infer<typeof commentSchema>;

const pointSchema = z.array(z.number()).min(1).max(3);

/** A comment that starts a discussion, with where it is pinned and the replies to it. */
export const threadSchema = commentSchema.extend({
  runId: z.string().nullable(),
  step: z.int().nullable(),
  /** In physical coordinates. */
  point: pointSchema.nullable(),
  view: z.string().nullable(),
  resolvedAt: timeSchema.nullable(),
  resolvedBy: z.string().nullable(),
  replies: z.array(commentSchema),
});
export type Thread = z.infer<typeof threadSchema>;

const message = {
  /** Chosen by the client, so that a retry is harmless. */
  id: idSchema.optional(),
  text: text(MAX_COMMENT_LENGTH),
  /** A guest's name, if they have not set one. */
  name: nameSchema.optional(),
};

export const commentEndpoints = {
  listComments: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/comments',
    summary: "A session's comment threads, oldest first",
    access: 'viewer',
    response: z.object({ threads: z.array(threadSchema) }),
  }),
  createThread: endpoint({
    method: 'post',
    path: '/api/sessions/{sessionId}/comments',
    summary: 'Start a thread, pinned to a step of a run and a point in its field',
    access: 'commenter',
    limit: 'comments',
    body: z.strictObject({
      ...message,
      runId: idSchema.optional(),
      step: z.int().min(0).optional(),
      point: pointSchema.optional(),
      view: viewQuerySchema.optional(),
    }),
    response: threadSchema,
  }),
  reply: endpoint({
    method: 'post',
    path: '/api/sessions/{sessionId}/comments/{commentId}/replies',
    summary: 'Reply to a thread',
    access: 'commenter',
    limit: 'comments',
    body: z.strictObject(message),
    response: commentSchema,
  }),
  resolveThread: endpoint({
    method: 'patch',
    path: '/api/sessions/{sessionId}/comments/{commentId}',
    summary: 'Resolve or reopen a thread',
    access: 'commenter',
    limit: 'comments',
    body: z.strictObject({ resolved: z.boolean() }),
    response: doneSchema,
  }),
  deleteComment: endpoint({
    method: 'delete',
    path: '/api/sessions/{sessionId}/comments/{commentId}',
    summary: "Delete your own comment; a session's owner may delete any",
    access: 'commenter',
    limit: 'comments',
    response: doneSchema,
  }),
};
