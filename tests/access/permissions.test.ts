import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { ENDPOINTS } from '../../domain/api/endpoints.ts';
import { RATE_LIMITS } from '../../domain/api/limits.ts';
import { overviewRequest } from '../../domain/frames/frame.ts';
import { clientMessageSchema } from '../../domain/protocol.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { createApi } from '../../server/http/app.ts';
import { routingPath } from '../../server/http/dispatch.ts';
import { startTestServer } from '../support/server.ts';
import { browser, connect, guestOf, hastenExpiry, invitedMember, script, TINY } from './people.ts';
import {
  BAD_TOKENS,
  EVERYONE,
  MAY_CONNECT,
  MESSAGE_TABLE,
  OUTSIDERS,
  ROUTE_TABLE,
  STRANGERS,
} from './permission-table.ts';

let server, people, target, other;

beforeAll(async () => {
  server = await startTestServer({ slots: 1 });
  const { url } = server;
  const installationOwner = browser(url);
  await installationOwner.claim({ name: 'Owner' });
  const sessionOwner = await invitedMember(url, installationOwner, 'Author');
  const removedMember = await invitedMember(url, installationOwner, 'Leaver');
  target = await sessionOwner.createSession(TINY);
  other = await sessionOwner.createSession(TINY);
  const link = (role, more = {}) =>
    sessionOwner.createLink({ sessionId: target.id, role, ...more });
  const tokenOf = async (member) => script(url, (await member.createToken({ name: 'test' })).token);
  const [editor, viewer, revoked] = [
    await link('editor'),
    await link('viewer'),
    await link('editor'),
  ];
  const expiring = await link('editor', { expiresAt: '2999-01-01' });
  people = {
    adminToken: script(url, server.adminToken),
    installationOwner,
    sessionOwner,
    sessionOwnerToken: await tokenOf(sessionOwner),
    teammate: await invitedMember(url, installationOwner, 'Colleague'),
    editorLink: await guestOf(url, editor),
    editorLinkToken: script(url, editor.token),
    commenterLink: await guestOf(url, await link('commenter')),
    viewerLink: await guestOf(url, viewer),
    viewerLinkToken: script(url, viewer.token),
    otherSessionLink: await guestOf(url, await link('editor', { sessionId: other.id })),
    stranger: browser(url),
    revokedLink: await guestOf(url, revoked),
    revokedLinkToken: script(url, revoked.token),
    expiredLink: await guestOf(url, expiring),
    removedMember,
    removedMemberToken: await tokenOf(removedMember),
    workerToken: script(url, (await installationOwner.createWorkerToken({ name: 'gpu' })).token),
  };
  await sessionOwner.revokeLink({ sessionId: target.id, linkId: revoked.id });
  await installationOwner.removeMember({ memberId: removedMember.id });
  await hastenExpiry(server, expiring, 0);
});

afterAll(() => server?.close());

describe('the tables are complete', () => {
  test('every route that is served or documented has a row', () => {
    const rows = Object.keys(ROUTE_TABLE).sort();
    const served = createApi(server.services).routes.filter(({ method }) => method !== 'ALL');
    const documented = Object.values(ENDPOINTS).map(
      ({ method, path }) => `${method.toUpperCase()} ${path}`,
    );
    expect(documented.sort()).toEqual(rows);
    expect(served.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(
      rows.map(routingPath).sort(),
    );
  });

  test('every socket message has a row', () => {
    const types = clientMessageSchema.options.map((option) => option.shape.type.value);
    expect(types.sort()).toEqual(Object.keys(MESSAGE_TABLE).sort());
  });

  test('every kind of person is tried', () => {
    expect(Object.keys(people).sort()).toEqual([...EVERYONE].sort());
  });
});

describe('socket', () => {
  const request = overviewRequest(resolveGrid({ cells: [16, 16], min: [0, 0], max: [1, 1] }), [
    'phi',
  ]);
  const messageOf = (type, runId, id) => ({
    type,
    ...{
      watch: { runId, afterSeq: 0 },
      unwatch: { runId },
      subscribe: { subscription: 'main', runId, request },
      unsubscribe: { subscription: 'main' },
      'frame-ack': { subscription: 'main' },
      presence: { presence: { cursor: [0, 0] } },
      edit: { runId, id, change: { type: 'set', path: 'params.mobilityScale', value: 0.5 } },
    }[type],
  });

  test.each(EVERYONE)('as %s', async (name) => {
    const connecting = connect(server.url, target.id, people[name].headers());
    if (!MAY_CONNECT.includes(name)) {
      await expect(connecting).rejects.toMatchObject({
        data: { code: OUTSIDERS.includes(name) ? 'not-found' : 'unauthorized' },
      });
      return;
    }
    const { socket, messages, send } = await connecting;
    const refusals = (code) =>
      messages.filter((it) => it.type === 'refused' && it.code === code).map((it) => it.request);
    const mayEdit = MESSAGE_TABLE.edit.includes(name);
    for (const type of Object.keys(MESSAGE_TABLE)) send(messageOf(type, target.runId, name));
    for (const type of ['watch', 'subscribe', 'edit']) send(messageOf(type, other.runId, name));

    await vi.waitFor(() => {
      const forbidden = Object.keys(MESSAGE_TABLE).filter(
        (it) => !MESSAGE_TABLE[it].includes(name),
      );
      expect([...new Set(refusals('forbidden'))]).toEqual(forbidden);
      expect(refusals('not-found').sort()).toEqual([
        ...(mayEdit ? ['edit'] : []),
        'subscribe',
        'watch',
      ]);
      expect(messages.some(({ type }) => type === 'snapshot')).toBe(true);
      expect(messages.some(({ edit }) => edit?.id === name)).toBe(mayEdit);
    }, 60_000);
    socket.close();
    expect(JSON.stringify(messages.filter(({ type }) => type !== 'refused'))).not.toContain(
      other.runId,
    );
    expect((await people.adminToken.listEdits({ runId: other.runId })).edits).toEqual([]);
  });
});

describe('routes', () => {
  /** Refused for want of rights, as against for the deliberately useless input. */
  async function verdictOn(response) {
    const type = response.headers.get('content-type');
    const body = await response.text();
    if (response.ok) return 'allowed';
    expect(type).toContain('application/json');
    const { message } = JSON.parse(body);
    expect(message).toMatch(/\w+ \w+/);
    if (response.status === 404) return /no access/.test(message) ? 404 : 'allowed';
    return [400, 409].includes(response.status) ? 'allowed' : response.status;
  }

  function expected(name, row) {
    if (ROUTE_TABLE[row].includes(name)) return 'allowed';
    if ([...STRANGERS, ...BAD_TOKENS].includes(name)) return 401;
    return OUTSIDERS.includes(name) && /\{(session|run)Id\}/.test(row) ? 404 : 403;
  }

  test.each(Object.keys(ROUTE_TABLE))('%s', async (row) => {
    const [method, path] = row.split(' ');
    for (const limit of Object.keys(RATE_LIMITS)) {
      await server.services.access.rateLimits.reset(limit, '127.0.0.1');
    }
    const verdicts = {};
    // Those who may not go first, so that they try it on a target that still exists.
    for (const name of EVERYONE.toReversed()) {
      const isDeleted =
        row === 'DELETE /api/sessions/{sessionId}' && ROUTE_TABLE[row].includes(name);
      const { id, runId } = isDeleted ? await people.sessionOwner.createSession(TINY) : target;
      const filled = path
        .replace('{sessionId}', id)
        .replace('{runId}', runId)
        .replace(/\{\w+\}/, '0');
      const response = await fetch(`${server.url}${filled}?count=1`, {
        method,
        headers: people[name].headers(),
        body: ['POST', 'PUT', 'PATCH'].includes(method) ? '{"unknownKey": 1}' : undefined,
      });
      verdicts[name] = await verdictOn(response);
    }
    expect(verdicts).toEqual(
      Object.fromEntries(EVERYONE.map((name) => [name, expected(name, row)])),
    );
  });
});
