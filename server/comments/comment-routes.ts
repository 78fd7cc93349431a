import { randomUUID } from 'node:crypto';
import type { Database } from '../../db/connection.ts';
import {
  countComments,
  deleteComment,
  findComment,
  insertComment,
  listThreads,
  resolveThread,
  toComment,
  toThread,
  type CommentRow,
} from '../../db/queries/comments.ts';
import { commentEndpoints as endpoints } from '../../domain/api/comments.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { MAX_COMMENTS_PER_SESSION } from '../../domain/api/limits.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { InputError } from '../../domain/errors.ts';
import type { Grant, Principal } from '../access/principal.ts';
import { HttpError, notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';
import { announce, requireRunIn } from '../sessions/session-parts.ts';

type Draft = Partial<Pick<CommentRow, 'id' | 'threadId' | 'runId' | 'step' | 'point' | 'view'>> & {
  text: string;
  name?: string;
};

function signature(principal: Principal, actor: Actor, name?: string): Actor {
  if (actor.kind === 'member' || principal.guest?.name) return actor;
  if (name) return { ...actor, name };
  if (!principal.guest) return actor;
  throw new InputError([{ path: 'name', message: 'give your name to comment' }]);
}

async function post(
  { services, principal, grant }: { services: Services; principal: Principal; grant: Grant },
  { id = randomUUID(), name, ...draft }: Draft,
): Promise<CommentRow> {
  const { sessionId } = grant;
  const author = signature(principal, grant.actor, name);
  if ((await countComments(services.db, sessionId)) >= MAX_COMMENTS_PER_SESSION) {
    throw new InputError(`a session may have at most ${MAX_COMMENTS_PER_SESSION} comments`);
  }
  const stored = await insertComment(services.db, { ...draft, id, sessionId, author });
  if (stored.author.id !== author.id) throw new HttpError(409, 'another comment has this id');
  announce(services, sessionId, 'comments');
  return stored;
}

async function requireThread(db: Database, sessionId: string, id: string): Promise<CommentRow> {
  const thread = await findComment(db, sessionId, id);
  if (thread?.threadId !== null) throw notFound('thread');
  return thread;
}

export const commentRoutes = [
  route(endpoints.listComments, async ({ services, grant }) => ({
    threads: await listThreads(services.db, grant.sessionId),
  })),

  route(endpoints.createThread, async (call) => {
    const { services, grant, body } = call;
    if (body.runId) await requireRunIn(services.db, grant.sessionId, body.runId);
    return toThread(await post(call, body));
  }),

  route(endpoints.reply, async (call) => {
    const { services, grant, params, body } = call;
    const thread = await requireThread(services.db, grant.sessionId, params.commentId);
    return toComment(await post(call, { ...body, threadId: thread.id }));
  }),

  route(endpoints.resolveThread, async ({ services, grant, params, body }) => {
    const thread = await requireThread(services.db, grant.sessionId, params.commentId);
    await resolveThread(services.db, thread, body.resolved ? grant.actor.name : null);
    announce(services, grant.sessionId, 'comments');
    return DONE;
  }),

  route(endpoints.deleteComment, async ({ services, grant, params }) => {
    const comment = await findComment(services.db, grant.sessionId, params.commentId);
    if (!comment) throw notFound('comment');
    if (grant.role !== 'owner') {
      const threads = await listThreads(services.db, grant.sessionId);
      const replies = threads.find(({ id }) => id === comment.id)?.replies ?? [];
      if ([comment, ...replies].some(({ author }) => author.id !== grant.actor.id)) {
        throw new HttpError(403, "only the session's owner may delete other people's comments");
      }
    }
    await deleteComment(services.db, comment);
    announce(services, grant.sessionId, 'comments');
    return DONE;
  }),
];
