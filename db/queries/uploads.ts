import { randomUUID } from 'node:crypto';
import { and, eq, inArray, isNull, lt, or, sql, sum } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { sessions } from '../schema/sessions.ts';
import { uploads } from '../schema/uploads.ts';
import { openTo } from './sessions.ts';

/** Any number will do that every web node agrees on. */
const UPLOADS_LOCK = 0x50444b32;

export type UploadRow = typeof uploads.$inferSelect;

/** Where a file is kept: in a session, or with no session, by its uploader. */
export type UploadHome = Pick<UploadRow, 'sessionId' | 'uploaderId'>;

function livesIn({ sessionId, uploaderId }: UploadHome) {
  return sessionId === null
    ? and(isNull(uploads.sessionId), eq(uploads.uploaderId, uploaderId))
    : eq(uploads.sessionId, sessionId);
}

/** Runs `change` alone, so that a file is not removed as unused just as someone takes it up. */
export function changeUploads(db: Database, change: (tx: Database) => Promise<void>) {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(${UPLOADS_LOCK})`);
    await change(tx);
  });
}

export async function insertUpload(
  db: Database,
  home: UploadHome,
  { sha256, name, bytes }: Pick<UploadRow, 'sha256' | 'name' | 'bytes'>,
): Promise<void> {
  if (home.sessionId === null) {
    await db.delete(uploads).where(and(livesIn(home), eq(uploads.sha256, sha256)));
  }
  await db
    .insert(uploads)
    .values({ id: randomUUID(), ...home, sha256, name, bytes })
    .onConflictDoNothing();
}

export async function findUpload(db: Database, home: UploadHome, sha256: string) {
  const rows = await db
    .select()
    .from(uploads)
    .where(and(livesIn(home), eq(uploads.sha256, sha256)));
  return rows.at(0);
}

/** A file that a member uploaded or can download. Without a member, any file. */
export async function findReachableUpload(db: Database, sha256: string, memberId?: string) {
  const reachable = (id: string) =>
    or(
      eq(uploads.uploaderId, id),
      inArray(uploads.sessionId, db.select({ id: sessions.id }).from(sessions).where(openTo(id))),
    );
  const rows = await db
    .select()
    .from(uploads)
    .where(and(eq(uploads.sha256, sha256), memberId ? reachable(memberId) : undefined))
    .limit(1);
  return rows.at(0);
}

export async function storedBytes(db: Database, home: UploadHome): Promise<number> {
  const [{ bytes }] = await db
    .select({ bytes: sum(uploads.bytes) })
    .from(uploads)
    .where(livesIn(home));
  return Number(bytes);
}

/** Forgets a session's files, and those that no session took up before a time. Answers their hashes. */
export async function forgetUploads(db: Database, before: Date, sessionId?: string) {
  const stale = and(isNull(uploads.sessionId), lt(uploads.createdAt, before));
  const forgotten = await db
    .delete(uploads)
    .where(or(stale, sessionId ? eq(uploads.sessionId, sessionId) : undefined))
    .returning();
  return new Set(forgotten.map((row) => row.sha256));
}
