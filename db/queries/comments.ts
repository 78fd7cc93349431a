import { and, asc, eq, or } from 'drizzle-orm';
import type { Comment, Thread } from '../../domain/api/comments.ts';
import type { Database } from '../connection.ts';
import { comments } from '../schema/sharing.ts';

export type CommentRow = typeof comments.$inferSelect;

const named = (sessionId: string, id: string) =>
  and(eq(comments.sessionId, sessionId), eq(comments.id, id));

export function toComment({ id, author, text, createdAt }: CommentRow): Comment {
  return { id, author, text, createdAt: createdAt.toISOString() };
}

export function toThread(row: CommentRow, replies: Comment[] = []): Thread {
  const { runId, step, point, view, resolvedBy } = row;
  const resolvedAt = row.resolvedAt?.toISOString() ?? null;
  return { ...toComment(row), runId, step, point, view, resolvedAt, resolvedBy, replies };
}

export async function listThreads(db: Database, sessionId: string): Promise<Thread[]> {
  const rows = await db
    .select()
    .from(comments)
    .where(eq(comments.sessionId, sessionId))
    .orderBy(asc(comments.createdAt));
  const threads = new Map(
    rows.filter((row) => row.threadId === null).map((row) => [row.id, toThread(row)]),
  );
  for (const row of rows) {
    if (row.threadId !== null) threads.get(row.threadId)?.replies.push(toComment(row));
  }
  return [...threads.values()];
}

export async function countComments(db: Database, sessionId: string): Promise<number> {
  return db.$count(comments, eq(comments.sessionId, sessionId));
}

export async function findComment(
  db: Database,
  sessionId: string,
  id: string,
): Promise<CommentRow | undefined> {
  return (await db.select().from(comments).where(named(sessionId, id)))[0];
}

/** Stores a comment, or returns the one already stored under its id. */
export async function insertComment(
  db: Database,
  values: typeof comments.$inferInsert,
): Promise<CommentRow> {
  const [row] = await db
    .insert(comments)
    .values(values)
    .onConflictDoUpdate({ target: [comments.sessionId, comments.id], set: { id: values.id } })
    .returning();
  return row;
}

/** `by` is the resolver's name, or `null` to reopen. */
export async function resolveThread(db: Database, thread: CommentRow, by: string | null) {
  await db
    .update(comments)
    .set({ resolvedAt: by === null ? null : new Date(), resolvedBy: by })
    .where(named(thread.sessionId, thread.id));
}

export async function deleteComment(db: Database, { sessionId, id }: CommentRow): Promise<void> {
  const withReplies = or(eq(comments.id, id), eq(comments.threadId, id));
  await db.delete(comments).where(and(eq(comments.sessionId, sessionId), withReplies));
}
