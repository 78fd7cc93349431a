import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { RATE_LIMITS } from '../../domain/api/limits.ts';
import { issueRecovery } from '../../server/accounts/recovery.ts';
import { startTestServer } from '../support/server.ts';
import {
  browser,
  connect,
  guestOf,
  invitedMember,
  PASSWORD,
  PATIENCE,
  script,
  statusOf,
  TINY,
} from './people.ts';

describe('on loopback', () => {
  let server, url, owner;
  beforeAll(async () => ({ url } = server = await startTestServer({ slots: 1 })));
  afterAll(() => server?.close());
  const forgetAttempts = () => server.services.access.rateLimits.reset('signIn', '127.0.0.1');

  test('a visitor who comes through a proxy cannot claim', async () => {
    const relayed = browser(url, { 'x-forwarded-for': '203.0.113.9' });
    expect((await relayed.getMe()).claim).toBe('needs-link');
    expect(await statusOf(relayed.claim({ name: 'Stranger' }))).toBe(403);
  });

  test('of two first visitors, one becomes the owner by typing a name', async () => {
    const visitors = [browser(url), browser(url)];
    expect(await visitors[0].getMe()).toMatchObject({ actor: null, claim: 'open' });
    const statuses = await Promise.all(visitors.map((it) => statusOf(it.claim({ name: 'Owner' }))));
    expect(statuses.toSorted()).toEqual([200, 409]);
    owner = visitors[statuses.indexOf(200)];
    expect(await owner.getMe()).toMatchObject({
      claim: 'claimed',
      member: { name: 'Owner', role: 'owner', email: null },
    });
  });

  test('the owner adds an email and a password later, and changing them needs the password', async () => {
    await owner.setCredentials({ email: 'Owner@Example.org', password: PASSWORD });
    const elsewhere = browser(url);
    expect(await statusOf(elsewhere.signIn({ email: 'owner@example.org', password: 'no' }))).toBe(
      401,
    );
    await elsewhere.signIn({ email: 'OWNER@example.org', password: PASSWORD });
    expect((await elsewhere.getMe()).member.name).toBe('Owner');

    const change = { email: 'owner@example.org', password: `${PASSWORD}!` };
    await expect(owner.setCredentials(change)).rejects.toThrow(/currentPassword/);
    await owner.setCredentials({ ...change, currentPassword: PASSWORD });
    expect((await elsewhere.getMe()).member).toBeNull();
    expect((await owner.getMe()).member).not.toBeNull();
  });

  test('there is no open sign-up, and an invitation works once', async () => {
    const person = { name: 'Member', email: 'member@example.org', password: PASSWORD };
    expect(
      (await browser(url).send(`${url}/api/auth/sign-up/email`, { method: 'POST' })).status,
    ).toBe(404);
    expect(await statusOf(browser(url).acceptInvite({ ...person, token: 'pdi_guess' }))).toBe(403);

    const { token, url: address } = await owner.createInvite({});
    expect(address).toBe(`${url}/invite#${token}`);
    const taken = browser(url).acceptInvite({ ...person, token, email: 'owner@example.org' });
    await expect(taken).rejects.toThrow(/email: another member/);
    await browser(url).acceptInvite({ ...person, token });
    const again = browser(url).acceptInvite({ ...person, token, email: 'cy@example.org' });
    expect(await statusOf(again)).toBe(403);

    const withdrawn = await owner.createInvite({});
    await owner.revokeInvite({ inviteId: withdrawn.id });
    expect(await statusOf(browser(url).acceptInvite({ ...person, token: withdrawn.token }))).toBe(
      403,
    );
    expect((await owner.listMembers()).members.map(({ name }) => name)).toEqual([
      'Owner',
      'Member',
    ]);
  });

  test("a personal token acts as its member until revoked, and is nobody else's to revoke", async () => {
    const member = await invitedMember(url, owner, 'Scripter');
    const { id: tokenId, token } = await member.createToken({ name: 'laptop' });
    const { id } = await script(url, token).createSession(TINY);
    expect((await member.getSession({ sessionId: id })).owner.name).toBe('Scripter');
    expect(JSON.stringify(await member.listTokens())).not.toContain(token);
    expect(await statusOf(owner.revokeToken({ tokenId }))).toBe(404);

    const { ended } = await connect(url, id, script(url, token).headers());
    await member.revokeToken({ tokenId });
    await ended;
    expect(await statusOf(script(url, token).listSessions())).toBe(401);
  });

  test('removing a member ends their sockets and links, and keeps their work', async () => {
    const member = await invitedMember(url, owner, 'Leaver');
    const { id: sessionId } = await member.createSession(TINY);
    await member.createThread({ sessionId, text: 'Mine' });
    const guest = await guestOf(url, await member.createLink({ sessionId, role: 'editor' }));
    const sockets = await Promise.all(
      [member, guest].map((it) => connect(url, sessionId, it.headers())),
    );

    await owner.removeMember({ memberId: member.id });
    await Promise.all(sockets.map(({ ended }) => ended));
    expect(await statusOf(browser(url).signIn({ email: member.email, password: PASSWORD }))).toBe(
      401,
    );
    expect((await owner.listComments({ sessionId })).threads[0].author.name).toBe('Leaver');
  });

  test('signing out ends the cookie itself, and its sockets', async () => {
    const member = await invitedMember(url, owner, 'Colleague');
    const copied = browser(url, member.headers());
    const { ended } = await connect(url, (await member.createSession(TINY)).id, member.headers());
    await member.signOut();
    await ended;
    expect((await copied.getMe()).actor).toBeNull();
  });

  test('the only owner can be neither removed nor demoted', async () => {
    const memberId = (await owner.getMe()).member.id;
    expect(await statusOf(owner.removeMember({ memberId }))).toBe(409);
    expect(await statusOf(owner.updateMember({ memberId, role: 'member' }))).toBe(409);
  });

  test("a member's limits hold back large grids and further running runs", async () => {
    const member = await invitedMember(url, owner, 'Limited');
    await owner.updateMember({ memberId: member.id, maxCells: 256, maxRunningRuns: 0 });
    await expect(member.createSession({ preset: 'two-droplets' })).rejects.toThrow(/256/);
    expect((await member.listSessions({ search: 'Limited' })).sessions).toEqual([]);

    const { runId } = await member.createSession(TINY);
    await member.controlRun({ runId, action: 'run', untilStep: 3 });
    const state = () => member.getRun({ runId });
    await expect.poll(state, PATIENCE).toMatchObject({
      status: 'queued',
      reason: expect.stringMatching(/limit|at a time|at once/),
    });
    await owner.updateMember({ memberId: member.id, maxRunningRuns: 1 });
    await expect.poll(state, PATIENCE).toMatchObject({ status: 'paused', step: 3 });
  });

  test('a recovery link lets a locked-out owner set a new password, once', async () => {
    await forgetAttempts();
    const token = await issueRecovery(server.services.config.dataDirectory);
    const fresh = { email: 'owner@example.net', password: 'a new password' };
    expect(await statusOf(browser(url).recover({ ...fresh, token: 'pdr_guess' }))).toBe(403);
    const recovered = browser(url);
    await recovered.recover({ ...fresh, token });
    expect((await recovered.getMe()).member).toMatchObject({ name: 'Owner', email: fresh.email });
    expect((await owner.getMe()).member).toBeNull();
    expect(await statusOf(browser(url).recover({ ...fresh, token }))).toBe(403);
  });

  test('guessing a password is limited by email, and attempts by address', async () => {
    await forgetAttempts();
    const attempt = (email, password) => browser(url).signIn({ email, password });
    for (let count = 0; count < RATE_LIMITS.password.count; count++) {
      expect(await statusOf(attempt('member@example.org', 'wrong'))).toBe(401);
    }
    await expect(attempt('member@example.org', PASSWORD)).rejects.toThrow(
      /too many wrong passwords/,
    );
    for (let count = 0; count < RATE_LIMITS.signIn.count; count++) await statusOf(attempt('', ''));
    await expect(attempt('dee@example.org', PASSWORD)).rejects.toThrow(/too many sign-in attempts/);
  });
});
