import { randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Database } from '../../db/connection.ts';
import { insertInvite } from '../../db/queries/invites.ts';
import { countOwners } from '../../db/queries/members.ts';
import { findSessionRights } from '../../db/queries/session-rights.ts';
import { settleSetting } from '../../db/queries/settings.ts';
import { findToken } from '../../db/queries/tokens.ts';
import type { SessionNeed } from '../../domain/api/endpoint.ts';
import type { RateLimit } from '../../domain/api/limits.ts';
import { HttpError } from '../http/errors.ts';
import { toHeaders } from '../http/headers.ts';
import { Authenticator } from './authenticator.ts';
import { DAY_MS } from './expiry.ts';
import { GuestCookie } from './guest-cookie.ts';
import { Logins, type CookieOptions } from './logins.ts';
import { grantFor, requireActor } from './policy.ts';
import type { Grant, Principal } from './principal.ts';
import { RateLimits } from './rate-limits.ts';
import { hashToken, issueToken, sameSecret } from './secrets.ts';
import { Site, type SiteOptions } from './site.ts';
import { Watches, type Watch, type WatchListener } from './watches.ts';

interface AccessOptions extends SiteOptions {
  db: Database;
  adminToken?: string;
  workerToken?: string;
}

export async function createAccess(options: AccessOptions): Promise<Access> {
  const fresh = randomBytes(32).toString('hex');
  return new Access(options, await settleSetting(options.db, 'cookie-secret', fresh));
}

/** Decides who is asking and what they may do, for HTTP requests and sockets alike. */
export class Access {
  readonly site: Site;
  readonly logins: Logins;
  readonly guestCookie: GuestCookie;
  readonly rateLimits = new RateLimits();
  private readonly options: AccessOptions;
  private readonly authenticator: Authenticator;
  private readonly watches = new Watches();
  private readonly listeners: (() => void)[] = [];

  constructor(options: AccessOptions, secret: string) {
    this.options = options;
    this.site = new Site(options);
    const cookies: CookieOptions = {
      secret,
      prefix: `phasedeck-${hashToken(secret).slice(0, 8)}`,
      secure: this.site.isBehindTls,
    };
    this.logins = new Logins(options.db, cookies);
    this.guestCookie = new GuestCookie(cookies);
    this.authenticator = new Authenticator(options, this.logins, this.guestCookie);
  }

  /** The Host and Origin checks, for a socket's handshake. */
  isTrusted(incoming: IncomingHttpHeaders): boolean {
    const headers = toHeaders(incoming);
    try {
      this.site.checkHost(headers);
      this.site.checkOrigin(headers);
      return true;
    } catch (error) {
      if (error instanceof HttpError) return false;
      throw error;
    }
  }

  authenticate(headers: Headers, token?: string): Promise<Principal> {
    return this.authenticator.authenticate(headers, token);
  }

  /** Throws an `HttpError` unless the principal has that standing in the session, or the run's. */
  async authorize(
    principal: Principal,
    target: { sessionId: string } | { runId: string },
    need: SessionNeed,
  ): Promise<Grant> {
    requireActor(principal);
    const session = await findSessionRights(this.options.db, target);
    return grantFor(principal, session, need, 'runId' in target ? 'run' : 'session');
  }

  /** Admits a socket to a session, and calls `onEnded` as soon as it may no longer be there. */
  watch(
    { headers, token }: { headers: IncomingHttpHeaders; token?: string },
    sessionId: string,
    onEnded: WatchListener['onEnded'],
    onChanged?: WatchListener['onChanged'],
  ): Promise<Watch> {
    return this.watches.open(
      async () => {
        const principal = await this.authenticate(toHeaders(headers), token);
        return { principal, grant: await this.authorize(principal, { sessionId }, 'viewer') };
      },
      { onEnded, onChanged },
    );
  }

  /** To be awaited after anything that alters someone's rights or name. */
  async changed(): Promise<void> {
    for (const listener of this.listeners) listener();
    await this.recheck();
  }

  /** Hears of changes made on this web node, so that the others can `recheck`. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  recheck(): Promise<void> {
    return this.watches.recheck();
  }

  limit(name: RateLimit, key: string): Promise<void> {
    return this.rateLimits.consume(name, key);
  }

  async isWorkerToken(token: unknown): Promise<boolean> {
    if (typeof token !== 'string') return false;
    if (sameSecret(token, this.options.workerToken)) return true;
    return (await findToken(this.options.db, 'worker', hashToken(token))) !== undefined;
  }

  /** The one-time link that makes the first owner, if there is none and others can reach us. */
  async claimUrl(origin: string): Promise<string | undefined> {
    const { db, publicUrl } = this.options;
    if (this.site.isLocal || (await countOwners(db)) > 0) return undefined;
    const { token, tokenHash } = issueToken('invite');
    const expiresAt = new Date(Date.now() + 7 * DAY_MS);
    await insertInvite(db, { kind: 'claim', role: 'owner', tokenHash, expiresAt });
    return new URL(`/claim#${token}`, publicUrl ?? origin).href;
  }
}
