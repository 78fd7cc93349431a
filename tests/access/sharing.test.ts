import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { dumpTables } from '../../db/dump.ts';
import { MAX_JSON_BYTES, RATE_LIMITS } from '../../domain/api/limits.ts';
import { startTestServer } from '../support/server.ts';
import {
  browser,
  connect,
  guestOf,
  hastenExpiry,
  invitedMember,
  PATIENCE,
  script,
  statusOf,
  TINY,
} from './people.ts';

let server, url, owner, sessionId, runId;
const link = (role, more = {}) => owner.createLink({ sessionId, role, ...more });

beforeAll(async () => {
  ({ url } = server = await startTestServer({ slots: 0 }));
  owner = browser(url);
  await owner.claim({ name: 'Owner' });
  ({ id: sessionId, runId } = await owner.createSession(TINY));
});
afterAll(() => server?.close());

describe('share links', () => {
  test('carry their token in the fragment, and open at their pin', async () => {
    const pin = { runId, step: 0, view: 'field=phi' };
    const { token, url: address } = await link('viewer', { pin });
    expect(address).toBe(`${url}/join#${token}`);
    expect(await browser(url).redeemLink({ token })).toEqual({ sessionId, role: 'viewer', pin });
  });

  test('are stored hashed, like every other token', async () => {
    const made = [
      await link('viewer'),
      await owner.createToken({ name: 'script' }),
      await owner.createWorkerToken({ name: 'gpu' }),
      await owner.createInvite({}),
    ];
    const guestCookie = (await guestOf(url, made[0])).headers().cookie.split('=')[1];
    let stored = '';
    await dumpTables(server.services.db, async (_, page) => void (stored += page));
    expect(stored).toContain(made[0].id);
    for (const token of [...made.map((it) => it.token), guestCookie]) {
      expect(token).toMatch(/^pd\w_[\w-]{43}$/);
      expect(stored).not.toContain(token.slice(4));
    }
  });

  test('add up in one browser, each for its own session', async () => {
    const second = await owner.createSession(TINY);
    const [viewer, editor] = [await link('viewer'), await link('editor', { sessionId: second.id })];
    const guest = await guestOf(url, viewer);
    await guest.redeemLink({ token: editor.token });
    expect((await guest.getSession({ sessionId })).role).toBe('viewer');
    expect(await guest.getSession({ sessionId: second.id })).toMatchObject({
      role: 'editor',
      canShare: false,
    });
    await owner.revokeLink({ sessionId, linkId: viewer.id });
    expect(await statusOf(guest.getSession({ sessionId }))).toBe(404);
    expect(await statusOf(guest.getSession({ sessionId: second.id }))).toBe(200);
  });

  test('cannot be revoked through, or pinned to, another session', async () => {
    const second = await owner.createSession(TINY);
    const { id: linkId } = await link('viewer');
    expect(await statusOf(owner.revokeLink({ sessionId: second.id, linkId }))).toBe(404);
    await expect(link('viewer', { pin: { runId: second.runId } })).rejects.toThrow(/runId/);
  });

  test('end their sockets when revoked or expired, and no others', async () => {
    const open = async (made) => connect(url, sessionId, script(url, made.token).headers());
    const revocable = await link('editor');
    const [kept, revoked] = [await open(await link('viewer')), await open(revocable)];
    await owner.revokeLink({ sessionId, linkId: revocable.id });
    await revoked.ended;
    expect(revoked.messages.at(-1).type).toBe('access-ended');

    const expiring = await link('viewer', { expiresAt: '2999-01-01T12:00:00+01:00' });
    expect(expiring.expiresAt).toBe('2999-01-01T11:00:00.000Z');
    const { ended } = await open(expiring);
    const expiresAt = await hastenExpiry(server, expiring, 1000);
    await ended;
    expect(Date.now()).toBeGreaterThanOrEqual(expiresAt.getTime());
    expect(kept.socket.connected).toBe(true);
    kept.socket.close();
  });

  test('refuse an unknown role and a past expiry', async () => {
    await expect(link('owner')).rejects.toThrow(/role: .*viewer/);
    await expect(link('viewer', { expiresAt: '2001-01-01T00:00:00Z' })).rejects.toThrow(
      /expiresAt/,
    );
    await expect(link('viewer', { expiresAt: 'soon' })).rejects.toThrow(/expiresAt/);
  });
});

test("a session's owner sets what the rest of the team may do", async () => {
  const member = await invitedMember(url, owner, 'Member');
  const { id, runId } = await owner.createSession({ ...TINY, title: 'Private' });
  const { ended } = await connect(url, id, member.headers());
  expect(await statusOf(member.updateSession({ sessionId: id, teamAccess: 'none' }))).toBe(403);
  await owner.updateSession({ sessionId: id, teamAccess: 'viewer' });
  expect(await statusOf(member.controlRun({ runId, action: 'step' }))).toBe(403);
  expect(await statusOf(member.createLink({ sessionId: id, role: 'editor' }))).toBe(403);
  await owner.updateSession({ sessionId: id, teamAccess: 'none' });
  await ended;
  expect((await member.listSessions({ search: 'Private' })).sessions).toEqual([]);
});

describe('comments', () => {
  test('a reviewer names themself, pins a thread, and others see it answered and resolved', async () => {
    const watcher = await connect(url, sessionId, owner.headers());
    const reviewer = await guestOf(url, await link('commenter'));
    const draft = {
      id: 'first',
      text: '<img src=x onerror=alert(1)>',
      runId,
      step: 0,
      point: [0.1, 0.2],
    };
    await expect(reviewer.createThread({ sessionId, ...draft })).rejects.toThrow(/name/);
    await reviewer.setName({ name: 'Reviewer <b>2</b>' });
    await reviewer.createThread({ sessionId, ...draft });
    await reviewer.createThread({ sessionId, ...draft });
    await owner.reply({ sessionId, commentId: 'first', text: 'Fixed' });
    await reviewer.resolveThread({ sessionId, commentId: 'first', resolved: true });

    expect((await owner.listComments({ sessionId })).threads).toMatchObject([
      {
        ...draft,
        author: { name: 'Reviewer <b>2</b>', kind: 'guest' },
        resolvedBy: 'Reviewer <b>2</b>',
        replies: [{ text: 'Fixed', author: { name: 'Owner' } }],
      },
    ]);
    await expect
      .poll(() => watcher.messages, PATIENCE)
      .toContainEqual({ type: 'changed', part: 'comments' });
    watcher.socket.close();

    expect(await statusOf(owner.createThread({ sessionId, ...draft }))).toBe(409);
    expect(await statusOf(reviewer.deleteComment({ sessionId, commentId: 'first' }))).toBe(403);
    await owner.deleteComment({ sessionId, commentId: 'first' });
    expect((await owner.listComments({ sessionId })).threads).toEqual([]);
  });

  test('are rate limited for each person', async () => {
    const flooder = script(url, (await link('commenter')).token);
    const posts = Array.from({ length: RATE_LIMITS.comments.count + 1 }, () =>
      statusOf(flooder.createThread({ sessionId, text: 'Again' })),
    );
    expect((await Promise.all(posts)).filter((status) => status !== 200)).toEqual([429]);
    await owner.createThread({ sessionId, text: 'Still here' });
  });
});

describe('requests', () => {
  const post = (body, headers = {}) =>
    owner.send(`${url}/api/sessions`, { method: 'POST', body, headers, duplex: 'half' });

  test.each([
    { origin: 'https://elsewhere.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
  ])('from another site are refused, as are its sockets: %o', async (headers) => {
    expect((await post(JSON.stringify(TINY), headers)).status).toBe(403);
    expect((await owner.send(`${url}/api/sessions`, { headers })).status).toBe(403);
    await expect(connect(url, sessionId, { ...owner.headers(), ...headers })).rejects.toThrow();
  });

  test.each([
    ['rebound.example', 403],
    ['localhost.rebound.example', 403],
    ['localhost:8080', 200],
  ])('for the Host %s get %i', async (host, status) => {
    const answer = await new Promise((resolve, reject) =>
      request(`${url}/api/me`, { headers: { host } }, resolve).on('error', reject).end(),
    );
    expect(answer.resume().statusCode).toBe(status);
  });

  test('past the size limit are refused, whether or not they declare their size', async () => {
    const large = JSON.stringify({ title: 'x'.repeat(MAX_JSON_BYTES) });
    for (const body of [large, new Blob([large]).stream()]) {
      const answer = await post(body);
      expect([answer.status, (await answer.json()).message]).toEqual([
        413,
        expect.stringContaining('1 MiB'),
      ]);
    }
  });

  test.each([
    ['{"preset": ', /not JSON/],
    ['[]', /object/],
    ['{}', /preset/],
    ['{"preset": "nothing"}', /unknown preset "nothing"/],
    ['{"preset": "two-droplets", "titel": "x"}', /titel: unknown key/],
    ['{"preset": "two-droplets", "title": "a\\u0000b"}', /NUL/],
    ['{"preset": "two-droplets", "set": {"params.dt": 1}}', /params\.dt/],
    ['{"preset": "two-droplets", "set": {"__proto__.x": 1}}', /not a path/],
    [`{"spec": ${'['.repeat(1e5)}${']'.repeat(1e5)}}`, /nested/],
  ])('with bad input are told the cause (%#)', async (body, cause) => {
    const answer = await post(body);
    expect([answer.status, (await answer.json()).message]).toEqual([
      400,
      expect.stringMatching(cause),
    ]);
  });

  test('that edit are rate limited', async () => {
    const editor = script(url, (await link('editor')).token);
    const { actor } = await editor.getMe();
    for (let count = 0; count < RATE_LIMITS.edits.count; count++) {
      await server.services.access.limit('edits', actor.id);
    }
    const edit = editor.createEdit({
      runId,
      type: 'set',
      path: 'params.mobilityScale',
      value: 0.5,
    });
    await expect(edit).rejects.toMatchObject({
      status: 429,
      message: expect.stringMatching(/edits/),
    });
  });
});
