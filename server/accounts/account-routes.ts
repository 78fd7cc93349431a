import type { Database } from '../../db/connection.ts';
import { takeInvite } from '../../db/queries/invites.ts';
import { nameGuest } from '../../db/queries/links.ts';
import {
  changeTeam,
  countOwners,
  findPasswordHash,
  insertMember,
  replaceCredentials,
  updateMember,
} from '../../db/queries/members.ts';
import { accountEndpoints as endpoints, type Me } from '../../domain/api/accounts.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { InputError } from '../../domain/errors.ts';
import { requireActor, requireMember } from '../access/policy.ts';
import { actorOf } from '../access/principal.ts';
import { hashToken } from '../access/secrets.ts';
import { HttpError } from '../http/errors.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';
import { findRecovery, memberToRecover, withdrawRecovery } from './recovery.ts';

async function claimState({ access }: Services, db: Database, request: Request) {
  if ((await countOwners(db)) > 0) return 'claimed';
  // A proxy or tunnel on this machine makes distant visitors look local.
  const relayed = ['forwarded', 'x-forwarded-for'].some((name) => request.headers.has(name));
  return access.site.isLocal && !relayed ? 'open' : 'needs-link';
}

/** Stores the email and password of the member that `identify` gives, and signs them in. */
async function signInWith(
  { db, access }: Services,
  { email, password }: { email: string; password: string },
  answer: Headers,
  identify: (db: Database) => Promise<string>,
): Promise<void> {
  const passwordHash = await access.logins.hashPassword(password);
  const memberId = await changeTeam(db, async (team) => {
    const id = await identify(team);
    await replaceCredentials(team, id, { email, passwordHash });
    return id;
  });
  await access.logins.signInVouched(memberId, answer);
  await access.rateLimits.reset('password', email);
  await access.changed();
}

export const accountRoutes = [
  route(endpoints.getMe, async ({ services, principal, request, headers }): Promise<Me> => {
    const actor = actorOf(principal) ?? null;
    if (principal.member) await services.access.logins.refresh(request.headers, headers);
    return {
      actor,
      member: principal.member ?? null,
      needsName: actor?.kind === 'guest' && !principal.guest?.name,
      claim: await claimState(services, services.db, request),
    };
  }),

  route(endpoints.setName, async ({ services: { db, access }, principal, body: { name } }) => {
    requireActor(principal);
    if (principal.member) await updateMember(db, principal.member.id, { name });
    else if (principal.guest) await nameGuest(db, principal.guest.id, name);
    else throw new InputError('this token keeps no name; send one with each comment');
    await access.changed();
    return DONE;
  }),

  route(endpoints.setCredentials, async ({ services, principal, body, headers }) => {
    const { db, access } = services;
    const { id } = requireMember(principal);
    const hash = await findPasswordHash(db, id);
    if (hash && !(await access.logins.verifyPassword(body.currentPassword ?? '', hash))) {
      throw new InputError([{ path: 'currentPassword', message: 'is not your password' }]);
    }
    await signInWith(services, body, headers, async () => id);
    return DONE;
  }),

  route(endpoints.claim, async ({ services, body: { name, token }, request, headers }) => {
    const memberId = await changeTeam(services.db, async (team) => {
      const state = await claimState(services, team, request);
      if (state === 'claimed') throw new HttpError(409, 'this installation has an owner; sign in');
      if (
        state === 'needs-link' &&
        !(token && (await takeInvite(team, 'claim', hashToken(token))))
      ) {
        throw new HttpError(403, 'open the one-time link that the server printed when it started');
      }
      return insertMember(team, name, 'owner');
    });
    await services.access.logins.signInVouched(memberId, headers);
    services.log.info({ memberId }, 'the installation was claimed');
    return DONE;
  }),

  route(endpoints.signIn, async ({ services: { access }, body, headers }) => {
    await access.limit('password', body.email);
    await access.logins.signIn(body, headers);
    await access.rateLimits.reset('password', body.email);
    return DONE;
  }),

  route(endpoints.signOut, async ({ services: { access }, principal, request, headers }) => {
    await access.logins.signOut(request.headers, headers);
    access.guestCookie.clear(headers);
    if (principal.member) await access.changed();
    return DONE;
  }),

  route(endpoints.acceptInvite, async ({ services, body, headers }) => {
    await signInWith(services, body, headers, async (team) => {
      const invite = await takeInvite(team, 'invite', hashToken(body.token));
      if (invite) return insertMember(team, body.name, invite.role);
      throw new HttpError(403, 'this invitation was used, withdrawn or has expired');
    });
    return DONE;
  }),

  route(endpoints.recover, async ({ services, body, headers }) => {
    const { dataDirectory } = services.config;
    const { email } = await findRecovery(dataDirectory, body.token);
    await signInWith(services, body, headers, (team) => memberToRecover(team, email));
    await withdrawRecovery(dataDirectory);
    services.log.warn('an account was recovered');
    return DONE;
  }),
];
