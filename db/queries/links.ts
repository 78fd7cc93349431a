import { randomUUID } from 'node:crypto';
import { and, asc, eq } from 'drizzle-orm';
import type { Link } from '../../domain/api/links.ts';
import type { Database } from '../connection.ts';
import { guestLinks, guests, links } from '../schema/sharing.ts';
import { unexpired } from './unexpired.ts';

type LinkRow = typeof links.$inferSelect;
type GuestRow = typeof guests.$inferSelect;

function toLink({ id, role, label, pin, createdBy, createdAt, expiresAt }: LinkRow): Link {
  const times = { createdAt: createdAt.toISOString(), expiresAt: expiresAt?.toISOString() ?? null };
  return { id, role, label, pin, createdBy, ...times };
}

export async function listLinks(db: Database, sessionId: string): Promise<Link[]> {
  const rows = await db
    .select()
    .from(links)
    .where(and(eq(links.sessionId, sessionId), unexpired(links.expiresAt)))
    .orderBy(asc(links.createdAt));
  return rows.map(toLink);
}

export async function insertLink(
  db: Database,
  values: Omit<typeof links.$inferInsert, 'id'>,
): Promise<Link> {
  const [row] = await db
    .insert(links)
    .values({ id: randomUUID(), ...values })
    .returning();
  return toLink(row);
}

export async function deleteLink(db: Database, sessionId: string, id: string): Promise<boolean> {
  const rows = await db
    .delete(links)
    .where(and(eq(links.sessionId, sessionId), eq(links.id, id)))
    .returning();
  return rows.length > 0;
}

export async function findLink(db: Database, tokenHash: string): Promise<LinkRow | undefined> {
  const [row] = await db
    .select()
    .from(links)
    .where(and(eq(links.tokenHash, tokenHash), unexpired(links.expiresAt)));
  return row;
}

export async function findGuest(db: Database, tokenHash: string): Promise<GuestRow | undefined> {
  return (await db.select().from(guests).where(eq(guests.tokenHash, tokenHash)))[0];
}

export async function insertGuest(db: Database, tokenHash: string): Promise<string> {
  const id = randomUUID();
  await db.insert(guests).values({ id, tokenHash });
  return id;
}

export async function nameGuest(db: Database, id: string, name: string): Promise<void> {
  await db.update(guests).set({ name }).where(eq(guests.id, id));
}

export async function holdLink(db: Database, guestId: string, linkId: string): Promise<void> {
  await db.insert(guestLinks).values({ guestId, linkId }).onConflictDoNothing();
}

export async function linksHeldBy(db: Database, guestId: string): Promise<LinkRow[]> {
  const rows = await db
    .select({ link: links })
    .from(guestLinks)
    .innerJoin(links, eq(links.id, guestLinks.linkId))
    .where(and(eq(guestLinks.guestId, guestId), unexpired(links.expiresAt)));
  return rows.map(({ link }) => link);
}
