import type { Member } from '../../domain/api/accounts.ts';
import type { SessionNeed } from '../../domain/api/endpoint.ts';
import { atLeast, type Actor } from '../../domain/api/roles.ts';
import { HttpError, notFound } from '../http/errors.ts';
import {
  accountRole,
  actorOf,
  isAdmin,
  roleIn,
  type Grant,
  type Principal,
  type SessionRights,
} from './principal.ts';

export function unauthorized(message: string): HttpError {
  return new HttpError(401, message, { 'WWW-Authenticate': 'Bearer' });
}

export function requireActor(principal: Principal): Actor {
  const actor = actorOf(principal);
  if (actor) return actor;
  throw unauthorized(
    principal.guest
      ? 'your share link was revoked or has expired'
      : 'sign in, open a share link, or send a Bearer token',
  );
}

export function requireStanding(principal: Principal, need: 'member' | 'admin'): Actor {
  const actor = requireActor(principal);
  if (actor.kind === 'guest') {
    throw new HttpError(403, 'this needs an account; a share link reaches only its own session');
  }
  if (need === 'admin' && !isAdmin(principal)) {
    throw new HttpError(403, 'only an owner of this installation may do this');
  }
  return actor;
}

/** For what belongs to one person, which the admin token is not. */
export function requireMember({ member }: Principal): Member {
  if (member) return member;
  throw new HttpError(400, 'the admin token has no account; sign in or use a personal token');
}

/** A session out of reach is answered like one that does not exist. */
export function grantFor(
  principal: Principal,
  session: SessionRights | undefined,
  need: SessionNeed,
  target: 'session' | 'run',
): Grant {
  const actor = requireActor(principal);
  const role = session && roleIn(principal, session);
  if (!session || !role) throw notFound(`${target}, or you have no access to it`);
  if (need === 'teammate') {
    if (!atLeast(accountRole(principal, session), 'editor')) {
      throw new HttpError(403, 'only team members who may edit this session may do this');
    }
  } else if (!atLeast(role, need)) {
    throw new HttpError(403, `this needs the ${need} role, and yours is ${role}`);
  }
  return { sessionId: session.id, role, actor };
}
