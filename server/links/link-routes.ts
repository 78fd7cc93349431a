import {
  deleteLink,
  findLink,
  holdLink,
  insertGuest,
  insertLink,
  listLinks,
} from '../../db/queries/links.ts';
import { DONE } from '../../domain/api/endpoint.ts';
import { linkEndpoints as endpoints } from '../../domain/api/links.ts';
import { parseExpiry } from '../access/expiry.ts';
import { unauthorized } from '../access/policy.ts';
import { hashToken, issueToken } from '../access/secrets.ts';
import { notFound } from '../http/errors.ts';
import { route } from '../http/route.ts';
import { announce, requireRunIn } from '../sessions/session-parts.ts';

export const linkRoutes = [
  route(endpoints.listLinks, async ({ services, grant }) => ({
    links: await listLinks(services.db, grant.sessionId),
  })),

  route(endpoints.createLink, async ({ services, principal, grant, body, origin }) => {
    const { sessionId, actor } = grant;
    if (body.pin?.runId) await requireRunIn(services.db, sessionId, body.pin.runId);
    const { token, tokenHash } = issueToken('link');
    const link = await insertLink(services.db, {
      ...body,
      sessionId,
      tokenHash,
      createdById: principal.member?.id,
      createdBy: actor.name,
      expiresAt: parseExpiry(body.expiresAt),
    });
    announce(services, sessionId, 'links');
    // A browser sends a URL's fragment to no server, in neither the request nor the Referer.
    return { ...link, token, url: `${origin}/join#${token}` };
  }),

  route(endpoints.revokeLink, async ({ services, grant: { sessionId }, params }) => {
    if (!(await deleteLink(services.db, sessionId, params.linkId))) throw notFound('link');
    await services.access.changed();
    announce(services, sessionId, 'links');
    return DONE;
  }),

  route(endpoints.redeemLink, async ({ services: { db, access }, principal, body, headers }) => {
    const link = await findLink(db, hashToken(body.token));
    if (!link) throw unauthorized('this link is incomplete, was revoked, or has expired');
    let guestId = principal.guest?.id;
    if (!guestId) {
      const { token, tokenHash } = issueToken('guest');
      guestId = await insertGuest(db, tokenHash);
      access.guestCookie.set(token, headers);
    }
    await holdLink(db, guestId, link.id);
    return { sessionId: link.sessionId, role: link.role, pin: link.pin };
  }),
];
