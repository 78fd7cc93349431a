import { randomUUID } from 'node:crypto';
import { and, asc, eq } from 'drizzle-orm';
import type { Invite } from '../../domain/api/accounts.ts';
import type { Database } from '../connection.ts';
import { invites } from '../schema/accounts.ts';
import { unexpired } from './unexpired.ts';

type Row = typeof invites.$inferSelect;

function toInvite({ id, role, label, createdAt, expiresAt }: Row): Invite {
  return {
    id,
    role,
    label,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt.toISOString(),
  };
}

export async function listInvites(db: Database): Promise<Invite[]> {
  const rows = await db
    .select()
    .from(invites)
    .where(and(eq(invites.kind, 'invite'), unexpired(invites.expiresAt)))
    .orderBy(asc(invites.createdAt));
  return rows.map(toInvite);
}

export async function insertInvite(
  db: Database,
  values: Omit<typeof invites.$inferInsert, 'id'>,
): Promise<Invite> {
  const [row] = await db
    .insert(invites)
    .values({ id: randomUUID(), ...values })
    .returning();
  return toInvite(row);
}

export async function deleteInvite(db: Database, id: string): Promise<boolean> {
  return (await db.delete(invites).where(eq(invites.id, id)).returning()).length > 0;
}

export async function deleteInvitesBy(db: Database, memberId: string): Promise<void> {
  await db.delete(invites).where(eq(invites.createdById, memberId));
}

/** Uses an invitation up. */
export async function takeInvite(
  db: Database,
  kind: Row['kind'],
  tokenHash: string,
): Promise<Invite | undefined> {
  const matches = and(eq(invites.kind, kind), eq(invites.tokenHash, tokenHash));
  const rows = await db
    .delete(invites)
    .where(and(matches, unexpired(invites.expiresAt)))
    .returning();
  return rows.map(toInvite)[0];
}
