import type { Database } from '../../db/connection.ts';
import {
  deleteInvite,
  deleteInvitesBy,
  insertInvite,
  listInvites,
} from '../../db/queries/invites.ts';
import {
  changeTeam,
  countOwners,
  deleteMember,
  listMembers,
  updateMember,
} from '../../db/queries/members.ts';
import { accountEndpoints as endpoints } from '../../domain/api/accounts.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { DAY_MS, parseExpiry } from '../access/expiry.ts';
import { issueToken } from '../access/secrets.ts';
import { HttpError, notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';

/** Changes one member, unless that would leave the installation open to the next visitor. */
async function changeMember<Result>(
  { db, access }: Services,
  change: (db: Database) => Promise<Result>,
) {
  const result = await changeTeam(db, async (team) => {
    const hadOwner = (await countOwners(team)) > 0;
    const changed = await change(team);
    if (!changed) throw notFound('member');
    if (hadOwner && (await countOwners(team)) === 0) {
      throw new HttpError(409, 'that is the only owner; make someone else an owner first');
    }
    return changed;
  });
  await access.changed();
  return result;
}

export const teamRoutes = [
  route(endpoints.listMembers, async ({ services }) => ({
    members: await listMembers(services.db),
  })),

  route(endpoints.updateMember, ({ services, params, body }) =>
    changeMember(services, async (team) => {
      // Or a former owner could come back through an invitation of their own.
      if (body.role === 'member') await deleteInvitesBy(team, params.memberId);
      return updateMember(team, params.memberId, body);
    }),
  ),

  route(endpoints.removeMember, async ({ services, params: { memberId }, actor }) => {
    await changeMember(services, (team) => deleteMember(team, memberId));
    services.log.info({ memberId, by: actor.id }, 'a member was removed');
    return DONE;
  }),

  route(endpoints.listInvites, async ({ services }) => ({
    invites: await listInvites(services.db),
  })),

  route(endpoints.createInvite, async ({ services, principal, body, origin }) => {
    const { token, tokenHash } = issueToken('invite');
    const invite = await insertInvite(services.db, {
      kind: 'invite',
      role: body.role,
      label: body.label,
      tokenHash,
      createdById: principal.member?.id,
      expiresAt: parseExpiry(body.expiresAt) ?? new Date(Date.now() + 7 * DAY_MS),
    });
    return { ...invite, token, url: `${origin}/invite#${token}` };
  }),

  route(endpoints.revokeInvite, async ({ services, params }) => {
    if (!(await deleteInvite(services.db, params.inviteId))) throw notFound('invitation');
    return DONE;
  }),
];
