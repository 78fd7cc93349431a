import { randomUUID } from 'node:crypto';
import { and, asc, eq } from 'drizzle-orm';
import type { ApiToken } from '../../domain/api/accounts.ts';
import type { Database } from '../connection.ts';
import { apiTokens } from '../schema/accounts.ts';
import { unexpired } from './unexpired.ts';

type Row = typeof apiTokens.$inferSelect;

/** Whose tokens: one member's, or the installation's workers'. */
export type TokenHolder = { kind: 'personal'; memberId: string } | { kind: 'worker' };

function heldBy(holder: TokenHolder) {
  return holder.kind === 'personal'
    ? eq(apiTokens.memberId, holder.memberId)
    : eq(apiTokens.kind, 'worker');
}

function toToken({ id, name, createdAt, expiresAt }: Row): ApiToken {
  return {
    id,
    name,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
  };
}

export async function listTokens(db: Database, holder: TokenHolder): Promise<ApiToken[]> {
  const rows = await db
    .select()
    .from(apiTokens)
    .where(and(heldBy(holder), unexpired(apiTokens.expiresAt)))
    .orderBy(asc(apiTokens.createdAt));
  return rows.map(toToken);
}

export async function insertToken(
  db: Database,
  holder: TokenHolder,
  values: Pick<Row, 'name' | 'tokenHash' | 'expiresAt'>,
): Promise<ApiToken> {
  const [row] = await db
    .insert(apiTokens)
    .values({ id: randomUUID(), ...holder, ...values })
    .returning();
  return toToken(row);
}

export async function deleteToken(db: Database, holder: TokenHolder, id: string): Promise<boolean> {
  const rows = await db
    .delete(apiTokens)
    .where(and(heldBy(holder), eq(apiTokens.id, id)))
    .returning();
  return rows.length > 0;
}

export async function findToken(
  db: Database,
  kind: Row['kind'],
  tokenHash: string,
): Promise<Row | undefined> {
  const matches = and(eq(apiTokens.kind, kind), eq(apiTokens.tokenHash, tokenHash));
  const [row] = await db
    .select()
    .from(apiTokens)
    .where(and(matches, unexpired(apiTokens.expiresAt)));
  return row;
}
