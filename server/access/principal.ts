import type { Member } from '../../domain/api/accounts.ts';
import {
  ROLES,
  type Actor,
  type LinkRole,
  type Role,
  type TeamAccess,
} from '../../domain/api/roles.ts';

/** All that a request's credentials prove. A stranger's proves nothing. */
export interface Principal {
  /** Holds `PHASEDECK_ADMIN_TOKEN`. */
  admin?: true;
  member?: Member;
  /** A browser that has opened share links. */
  guest?: { id: string; name: string | null };
  /** The share links held that are still good. */
  links: HeldLink[];
  /** When the member's sign-in or token runs out. */
  expiresAt?: Date | null;
}

export interface HeldLink {
  id: string;
  sessionId: string;
  role: LinkRole;
  label: string | null;
  expiresAt: Date | null;
}

/** What one person may do in one session. */
export interface Grant {
  sessionId: string;
  role: Role;
  actor: Actor;
}

export const STRANGER: Principal = { links: [] };

const UNNAMED_GUEST = 'Guest';

export function actorOf({ admin, member, guest, links }: Principal): Actor | undefined {
  if (admin) return { id: 'admin', name: 'Admin', kind: 'admin' };
  if (member) return { id: member.id, name: member.name, kind: 'member' };
  if (links.length === 0) return undefined;
  if (guest) return { id: guest.id, name: guest.name ?? UNNAMED_GUEST, kind: 'guest' };
  return { id: links[0].id, name: links[0].label ?? UNNAMED_GUEST, kind: 'guest' };
}

export function isAdmin({ admin, member }: Principal): boolean {
  return admin === true || member?.role === 'owner';
}

export interface SessionRights {
  id: string;
  ownerId: string | null;
  teamAccess: TeamAccess;
}

/** The role that an account gives in a session, whatever links its holder has. */
export function accountRole(principal: Principal, session: SessionRights): Role | undefined {
  if (isAdmin(principal)) return 'owner';
  if (!principal.member) return undefined;
  if (principal.member.id === session.ownerId) return 'owner';
  return session.teamAccess === 'none' ? undefined : session.teamAccess;
}

export function roleIn(principal: Principal, session: SessionRights): Role | undefined {
  const held = [
    accountRole(principal, session),
    ...principal.links.filter((link) => link.sessionId === session.id).map((link) => link.role),
  ];
  return ROLES.findLast((role) => held.includes(role));
}
