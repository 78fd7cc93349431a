import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** The prefix tells a reader, and a secret scanner, what a token is for. */
const PREFIXES = {
  personal: 'pdp_',
  worker: 'pdw_',
  link: 'pdl_',
  invite: 'pdi_',
  guest: 'pdg_',
  recovery: 'pdr_',
} as const;

type TokenKind = keyof typeof PREFIXES;

/** A token of 256 random bits. Only its hash is stored. */
export function issueToken(kind: TokenKind): { token: string; tokenHash: string } {
  const token = PREFIXES[kind] + randomBytes(32).toString('base64url');
  return { token, tokenHash: hashToken(token) };
}

export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function isKind(token: string, kind: TokenKind): boolean {
  return token.startsWith(PREFIXES[kind]);
}

export function sameSecret(given: string, expected: string | undefined): boolean {
  if (!expected) return false;
  return timingSafeEqual(Buffer.from(hashToken(given)), Buffer.from(hashToken(expected)));
}
