import { randomUUID } from 'node:crypto';
import { and, asc, eq, ne, sql } from 'drizzle-orm';
import type { Member } from '../../domain/api/accounts.ts';
import type { TeamRole } from '../../domain/api/roles.ts';
import { InputError } from '../../domain/errors.ts';
import type { Database } from '../connection.ts';
import { credentials, logins, members } from '../schema/accounts.ts';

/** better-auth needs an email for everyone, and the first owner starts without one. */
const NO_EMAIL = '@no-email.invalid';

function toMember(row: typeof members.$inferSelect): Member {
  const { id, name, role, maxRunningRuns, maxCells } = row;
  const email = row.email.endsWith(NO_EMAIL) ? null : row.email;
  return {
    id,
    name,
    email,
    role,
    maxRunningRuns,
    maxCells,
    createdAt: row.createdAt.toISOString(),
  };
}

/** Runs `change` while nobody else can alter the team, so that what it checks stays true. */
export function changeTeam<Result>(
  db: Database,
  change: (db: Database) => Promise<Result>,
): Promise<Result> {
  return db.transaction(async (transaction) => {
    await transaction.execute(sql`lock table ${members} in share row exclusive mode`);
    return change(transaction);
  });
}

export async function listMembers(db: Database): Promise<Member[]> {
  return (await db.select().from(members).orderBy(asc(members.createdAt))).map(toMember);
}

export async function findMember(db: Database, id: string): Promise<Member | undefined> {
  return (await db.select().from(members).where(eq(members.id, id))).map(toMember)[0];
}

export async function countOwners(db: Database): Promise<number> {
  return db.$count(members, eq(members.role, 'owner'));
}

export async function insertMember(db: Database, name: string, role: TeamRole): Promise<string> {
  const id = randomUUID();
  await db.insert(members).values({ id, name, role, email: id + NO_EMAIL });
  return id;
}

export async function updateMember(
  db: Database,
  id: string,
  values: Partial<Pick<Member, 'name' | 'role' | 'maxRunningRuns' | 'maxCells'>>,
): Promise<Member | undefined> {
  const rows = await db
    .update(members)
    .set({ ...values, updatedAt: new Date() })
    .where(eq(members.id, id))
    .returning();
  return rows.map(toMember)[0];
}

export async function deleteMember(db: Database, id: string): Promise<boolean> {
  return (await db.delete(members).where(eq(members.id, id)).returning()).length > 0;
}

export async function findPasswordHash(db: Database, id: string): Promise<string | undefined> {
  const [row] = await db.select().from(credentials).where(eq(credentials.userId, id));
  return row?.password ?? undefined;
}

/** Replaces a member's email and password, and signs them out everywhere. */
export async function replaceCredentials(
  db: Database,
  id: string,
  { email, passwordHash }: { email: string; passwordHash: string },
): Promise<void> {
  if ((await db.$count(members, and(eq(members.email, email), ne(members.id, id)))) > 0) {
    throw new InputError([{ path: 'email', message: 'another member has this email' }]);
  }
  await db.update(members).set({ email, updatedAt: new Date() }).where(eq(members.id, id));
  await db.delete(logins).where(eq(logins.userId, id));
  await db.delete(credentials).where(eq(credentials.userId, id));
  await db.insert(credentials).values({
    id: randomUUID(),
    userId: id,
    accountId: id,
    providerId: 'credential',
    password: passwordHash,
  });
}
