import {
  and,
  asc,
  desc,
  eq,
  exists,
  ilike,
  inArray,
  isNotNull,
  isNull,
  lte,
  ne,
  or,
  sql,
} from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { members } from '../schema/accounts.ts';
import { runs, type RunRow } from '../schema/runs.ts';
import { sessions } from '../schema/sessions.ts';

type Row = typeof sessions.$inferSelect;
export type SessionRow = Row & { ownerName: string | null };

interface SessionFilter {
  /** Only those that this member may open. Without it, all. */
  memberId?: string;
  search?: string;
  archived?: boolean;
  offset?: number;
  limit: number;
}

function selectSessions(db: Database) {
  return db
    .select({ session: sessions, ownerName: members.name })
    .from(sessions)
    .leftJoin(members, eq(members.id, sessions.ownerId));
}

function flatten({ session, ownerName }: { session: Row; ownerName: string | null }): SessionRow {
  return { ...session, ownerName };
}

/** The sessions in which a member's account gives them a role. */
export function openTo(memberId: string) {
  return or(eq(sessions.ownerId, memberId), ne(sessions.teamAccess, 'none'));
}

function mentions(db: Database, word: string) {
  const pattern = `%${word.replace(/[\\%_]/g, '\\$&')}%`;
  const runMatches = or(
    ilike(runs.name, pattern),
    ilike(runs.preset, pattern),
    ilike(sql`${runs.spec} ->> 'model'`, pattern),
  );
  const ofSession = and(eq(runs.sessionId, sessions.id), runMatches);
  return or(
    ilike(sessions.title, pattern),
    ilike(members.name, pattern),
    exists(db.select({ id: runs.id }).from(runs).where(ofSession)),
  );
}

export async function listSessions(db: Database, filter: SessionFilter): Promise<SessionRow[]> {
  const words = filter.search?.match(/\S+/g) ?? [];
  const lastRunChange = sql`(select max(${runs.updatedAt}) from ${runs} where ${runs.sessionId} = ${sessions.id})`;
  const rows = await selectSessions(db)
    .where(
      and(
        eq(sessions.draft, false),
        filter.archived ? isNotNull(sessions.archivedAt) : isNull(sessions.archivedAt),
        filter.memberId === undefined ? undefined : openTo(filter.memberId),
        ...words.map((word) => mentions(db, word)),
      ),
    )
    .orderBy(desc(sql`greatest(${sessions.updatedAt}, ${lastRunChange})`), asc(sessions.id))
    .limit(filter.limit)
    .offset(filter.offset ?? 0);
  return rows.map(flatten);
}

export async function findSession(db: Database, id: string): Promise<SessionRow | undefined> {
  return (await selectSessions(db).where(eq(sessions.id, id))).map(flatten)[0];
}

export async function insertSession(db: Database, values: typeof sessions.$inferInsert) {
  await db.insert(sessions).values(values);
}

export async function updateSession(db: Database, id: string, values: Partial<Row>) {
  await db
    .update(sessions)
    .set({ ...values, updatedAt: new Date() })
    .where(eq(sessions.id, id));
}

export async function draftsMadeBy(db: Database, time: Date): Promise<string[]> {
  const isStale = and(eq(sessions.draft, true), lte(sessions.createdAt, time));
  return (await db.select({ id: sessions.id }).from(sessions).where(isStale)).map(({ id }) => id);
}

export async function deleteSession(db: Database, id: string): Promise<void> {
  await db.delete(sessions).where(eq(sessions.id, id));
}

/** Oldest first. */
export async function runsOf(db: Database, sessionIds: string[]): Promise<RunRow[]> {
  return db
    .select()
    .from(runs)
    .where(inArray(runs.sessionId, sessionIds))
    .orderBy(asc(runs.createdAt), asc(runs.id));
}
