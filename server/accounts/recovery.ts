/*
 * Recovery proves access to the data directory. It goes through a file there, and not the
 * database, because a running server holds the default database locked.
 */
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import type { Database } from '../../db/connection.ts';
import { listMembers } from '../../db/queries/members.ts';
import { hashToken, issueToken } from '../access/secrets.ts';
import { HttpError, notFound } from '../http/errors.ts';

export const RECOVERY_MINUTES = 60;

const recoverySchema = z.object({
  version: z.literal(1),
  tokenHash: z.string(),
  expiresAt: z.number(),
  /** Whose account. By default the first owner's. */
  email: z.string().optional(),
});
type Recovery = z.infer<typeof recoverySchema>;

const fileIn = (dataDirectory: string) => join(dataDirectory, 'recovery.json');

export async function issueRecovery(dataDirectory: string, email?: string): Promise<string> {
  const { token, tokenHash } = issueToken('recovery');
  const expiresAt = Date.now() + RECOVERY_MINUTES * 60_000;
  const recovery: Recovery = { version: 1, tokenHash, expiresAt, email };
  await writeFile(fileIn(dataDirectory), JSON.stringify(recovery));
  return token;
}

export async function findRecovery(dataDirectory: string, token: string): Promise<Recovery> {
  const recovery = await readFile(fileIn(dataDirectory), 'utf8')
    .then((text) => recoverySchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  if (recovery?.tokenHash === hashToken(token) && recovery.expiresAt > Date.now()) return recovery;
  throw new HttpError(403, 'this recovery link was used or has expired; run `phasedeck recover`');
}

export async function withdrawRecovery(dataDirectory: string): Promise<void> {
  await rm(fileIn(dataDirectory), { force: true });
}

export async function memberToRecover(db: Database, email?: string): Promise<string> {
  const member = (await listMembers(db)).find((it) =>
    email ? it.email === email.toLowerCase() : it.role === 'owner',
  );
  if (!member) throw notFound(email ? `member as ${email}` : 'owner yet');
  return member.id;
}
