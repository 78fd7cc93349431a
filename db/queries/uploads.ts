import { randomUUID } from 'node:crypto';
import { and, eq, inArray, isNull, lt, or, sum } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { sessions } from '../schema/sessions.ts';
import { uploads } from '../schema/uploads.ts';
import { openTo } from './sessions.ts';

export type UploadRow = typeof uploads.$inferSelect;

/** Where a file is kept: in a session, or with no session, by its uploader. */
export type UploadHome = Pick<UploadRow, 'sessionId' | 'uploaderId'>;

function livesIn({ sessionId, uploaderId }: UploadHome) {
  return sessionId === null
    ? and(isNull(uploads.sessionId), eq(uploads.uploaderId, uploaderId))
    : eq(uploads.sessionId, sessionId);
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

/** Forgets files that no session took up in time, and returns the hashes of all the others. */
export async function pruneUploads(db: Database, before: Date): Promise<Set<string>> {
  await db.delete(uploads).where(and(isNull(uploads.sessionId), lt(uploads.createdAt, before)));
  const rows = await db.selectDistinct({ sha256: uploads.sha256 }).from(uploads);
  return new Set(rows.map(({ sha256 }) => sha256));
}
