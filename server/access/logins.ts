import { betterAuth } from 'better-auth';
import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import { createAuthEndpoint, isAPIError } from 'better-auth/api';
import { setSessionCookie } from 'better-auth/cookies';
import { z } from 'zod';
import type { Database } from '../../db/connection.ts';
import { credentials, logins, members, verifications } from '../../db/schema/accounts.ts';
import { HttpError } from '../http/errors.ts';

const LOGIN_SECONDS = 90 * 24 * 60 * 60;

export interface CookieOptions {
  secret: string;
  /** Differs between installations, because a browser shares cookies between a host's ports. */
  prefix: string;
  secure: boolean;
}

/** Signs in a member whom an invitation, a claim or a recovery token has vouched for. */
const vouchedSignIn = createAuthEndpoint(
  '/sign-in/vouched',
  { method: 'POST', body: z.object({ memberId: z.string() }), metadata: { SERVER_ONLY: true } },
  async (call) => {
    const { internalAdapter } = call.context;
    const user = await internalAdapter.findUserById(call.body.memberId);
    if (!user) throw call.error('NOT_FOUND');
    await setSessionCookie(call, { user, session: await internalAdapter.createSession(user.id) });
    return call.json({});
  },
);

function configureAuth(db: Database, { secret, prefix, secure }: CookieOptions) {
  const schema = {
    user: members,
    session: logins,
    account: credentials,
    verification: verifications,
  };
  return betterAuth({
    // Its own routes are not served, so nothing is ever built from this address.
    baseURL: 'http://localhost',
    secret,
    database: drizzleAdapter(db, { provider: 'pg', schema }),
    emailAndPassword: { enabled: true, disableSignUp: true },
    session: { expiresIn: LOGIN_SECONDS },
    advanced: { cookiePrefix: prefix, useSecureCookies: secure },
    plugins: [{ id: 'vouched', endpoints: { vouchedSignIn } }],
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
}

/** Members' passwords and sign-in cookies. Each method adds the cookies it sets to `answer`. */
export class Logins {
  private readonly auth: ReturnType<typeof configureAuth>;

  constructor(db: Database, options: CookieOptions) {
    this.auth = configureAuth(db, options);
  }

  async find(headers: Headers): Promise<{ memberId: string; expiresAt: Date } | undefined> {
    const found = await this.auth.api.getSession({ headers, query: { disableRefresh: true } });
    return found ? { memberId: found.user.id, expiresAt: found.session.expiresAt } : undefined;
  }

  /** Extends a sign-in that is in use. */
  async refresh(headers: Headers, answer: Headers): Promise<void> {
    copyCookies(await this.auth.api.getSession({ headers, returnHeaders: true }), answer);
  }

  async signIn(body: { email: string; password: string }, answer: Headers): Promise<void> {
    try {
      copyCookies(await this.auth.api.signInEmail({ body, returnHeaders: true }), answer);
    } catch (error) {
      if (!isAPIError(error) || error.statusCode >= 500) throw error;
      throw new HttpError(401, 'the email or the password is wrong');
    }
  }

  async signInVouched(memberId: string, answer: Headers): Promise<void> {
    const body = { memberId };
    copyCookies(await this.auth.api.vouchedSignIn({ body, returnHeaders: true }), answer);
  }

  async signOut(headers: Headers, answer: Headers): Promise<void> {
    copyCookies(await this.auth.api.signOut({ headers, returnHeaders: true }), answer);
  }

  async hashPassword(password: string): Promise<string> {
    return (await this.auth.$context).password.hash(password);
  }

  async verifyPassword(password: string, hash: string): Promise<boolean> {
    return (await this.auth.$context).password.verify({ password, hash });
  }
}

function copyCookies({ headers }: { headers?: Headers | null }, answer: Headers): void {
  for (const cookie of headers?.getSetCookie() ?? []) answer.append('Set-Cookie', cookie);
}
