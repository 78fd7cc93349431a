import type { z } from 'zod';
import { deleteToken, insertToken, listTokens, type TokenHolder } from '../../db/queries/tokens.ts';
import { accountEndpoints, type newTokenSchema } from '../../domain/api/accounts.ts';
import { adminEndpoints } from '../../domain/api/admin.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { parseExpiry } from '../access/expiry.ts';
import { requireMember } from '../access/policy.ts';
import type { Principal } from '../access/principal.ts';
import { issueToken } from '../access/secrets.ts';
import { notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';

const WORKERS: TokenHolder = { kind: 'worker' };

function personal(principal: Principal): TokenHolder {
  return { kind: 'personal', memberId: requireMember(principal).id };
}

async function create({ db }: Services, holder: TokenHolder, body: z.infer<typeof newTokenSchema>) {
  const { token, tokenHash } = issueToken(holder.kind);
  const values = { name: body.name, tokenHash, expiresAt: parseExpiry(body.expiresAt) };
  return { ...(await insertToken(db, holder, values)), token };
}

async function revoke({ db, access }: Services, holder: TokenHolder, id: string) {
  if (!(await deleteToken(db, holder, id))) throw notFound('token');
  await access.changed();
  return DONE;
}

export const tokenRoutes = [
  route(accountEndpoints.listTokens, async ({ services, principal }) => ({
    tokens: await listTokens(services.db, personal(principal)),
  })),
  route(accountEndpoints.createToken, ({ services, principal, body }) =>
    create(services, personal(principal), body),
  ),
  route(accountEndpoints.revokeToken, ({ services, principal, params }) =>
    revoke(services, personal(principal), params.tokenId),
  ),
  route(adminEndpoints.listWorkerTokens, async ({ services }) => ({
    tokens: await listTokens(services.db, WORKERS),
  })),
  route(adminEndpoints.createWorkerToken, ({ services, body }) => create(services, WORKERS, body)),
  route(adminEndpoints.revokeWorkerToken, ({ services, params }) =>
    revoke(services, WORKERS, params.tokenId),
  ),
];
