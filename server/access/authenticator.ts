import type { Database } from '../../db/connection.ts';
import { findGuest, findLink, linksHeldBy } from '../../db/queries/links.ts';
import { findMember } from '../../db/queries/members.ts';
import { findToken } from '../../db/queries/tokens.ts';
import type { GuestCookie } from './guest-cookie.ts';
import type { Logins } from './logins.ts';
import { unauthorized } from './policy.ts';
import { STRANGER, type Principal } from './principal.ts';
import { hashToken, isKind, sameSecret } from './secrets.ts';

/** Turns a request's cookies or Bearer token into a principal. */
export class Authenticator {
  private readonly db: Database;
  private readonly adminToken?: string;
  private readonly logins: Logins;
  private readonly guestCookie: GuestCookie;

  constructor(
    { db, adminToken }: { db: Database; adminToken?: string },
    logins: Logins,
    guestCookie: GuestCookie,
  ) {
    this.db = db;
    this.adminToken = adminToken;
    this.logins = logins;
    this.guestCookie = guestCookie;
  }

  /** A token stands alone: if it is bad, the request is refused whatever its cookies prove. */
  async authenticate(headers: Headers, token = bearerToken(headers)): Promise<Principal> {
    if (token === undefined) return headers.has('cookie') ? this.fromCookies(headers) : STRANGER;
    const principal = typeof token === 'string' && (await this.fromToken(token));
    if (!principal) throw unauthorized('the token is wrong, revoked or expired');
    return principal;
  }

  private async fromToken(token: string): Promise<Principal | undefined> {
    if (sameSecret(token, this.adminToken)) return { admin: true, links: [] };
    if (isKind(token, 'link')) {
      const link = await findLink(this.db, hashToken(token));
      return link && { links: [link] };
    }
    const found = await findToken(this.db, 'personal', hashToken(token));
    const member = found?.memberId ? await findMember(this.db, found.memberId) : undefined;
    return member && { member, expiresAt: found?.expiresAt, links: [] };
  }

  private async fromCookies(headers: Headers): Promise<Principal> {
    const login = await this.logins.find(headers);
    const guestToken = this.guestCookie.read(headers);
    const guest = guestToken ? await findGuest(this.db, hashToken(guestToken)) : undefined;
    return {
      member: login && (await findMember(this.db, login.memberId)),
      expiresAt: login?.expiresAt,
      guest,
      links: guest ? await linksHeldBy(this.db, guest.id) : [],
    };
  }
}

function bearerToken(headers: Headers): string | undefined {
  return headers.get('authorization')?.match(/^Bearer\s+(.+)$/i)?.[1];
}
