import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ENDPOINTS } from '../../domain/api/endpoints.ts';
import { RATE_LIMITS } from '../../domain/api/limits.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import { pagePolicy } from '../../server/http/security-headers.ts';
import { outputOf, phasedeck } from '../support/cli.ts';
import { freshDataDirectory, removeDirectory } from '../support/data-directory.ts';
import { serveProcess } from '../support/processes.ts';
import { browser, connect, PASSWORD, PATIENCE, script, statusOf, TINY } from './people.ts';

const SITE = 'https://phasedeck.test';

let server, data, url, owner;
let logged = '';

/** A browser whose requests arrive as a TLS proxy passes them on. */
const viaProxy = (address = '203.0.113.1', headers = {}) =>
  browser(url, { origin: SITE, 'x-forwarded-for': address, ...headers });

beforeAll(async () => {
  data = await freshDataDirectory();
  const args = ['--public-url', SITE, '--slots', '0', '--no-pages'];
  ({ url } = server = await serveProcess(data, { args, env: { PHASEDECK_LOG_LEVEL: 'debug' } }));
  await server.start('/claim#');
  server.child.stderr.on('data', (chunk) => (logged += chunk));
  owner = viaProxy();
});

afterAll(async () => {
  await server?.stop();
  removeDirectory(data);
});

describe('with a public URL', () => {
  test('claiming needs the printed link, and sets a secure cookie', async () => {
    const [site, token] = server.output.match(/(\S+)\/claim#(\S+)/).slice(1);
    expect(site).toBe(SITE);
    expect(await statusOf(script(url).claim({ name: 'Local' }))).toBe(403);
    expect(await statusOf(owner.claim({ name: 'Owner', token: 'pdi_guess' }))).toBe(403);
    const body = JSON.stringify({ name: 'Owner', token });
    const { headers } = await owner.send(`${url}/api/claim`, { method: 'POST', body });
    for (const part of [/^__Secure-/, /; Secure/, /; HttpOnly/, /; SameSite=Lax/]) {
      expect(headers.get('set-cookie')).toMatch(part);
    }
    expect(headers.get('strict-transport-security')).toMatch(/max-age/);
    expect(headers.get('referrer-policy')).toBe('no-referrer');
    expect((await owner.getMe()).member.role).toBe('owner');
    expect(await statusOf(viaProxy().claim({ name: 'Latecomer', token }))).toBe(409);
  });

  test('links and sockets use it, and its plain-HTTP twin is another site', async () => {
    const { id: sessionId } = await owner.createSession(TINY);
    const link = await owner.createLink({ sessionId, role: 'viewer' });
    expect(link.url).toBe(`${SITE}/join#${link.token}`);
    const guest = viaProxy();
    await guest.redeemLink({ token: link.token });
    (await connect(url, sessionId, guest.headers())).socket.close();
    const plain = viaProxy(undefined, { origin: SITE.replace('https', 'http') });
    expect(await statusOf(plain.getMe())).toBe(403);
  });

  test("sign-in is limited by the proxy's word on the address, not the client's", async () => {
    const attempt = (address) => statusOf(viaProxy(address).signIn({}));
    for (let count = 0; count < RATE_LIMITS.signIn.count; count++) {
      await attempt(`10.0.0.${count}, 203.0.113.7`);
    }
    expect([await attempt('203.0.113.7'), await attempt('203.0.113.8')]).toEqual([429, 400]);
  });

  test('`phasedeck recover` works while the server runs', async () => {
    const stdout = await outputOf(phasedeck('recover', '--data', data, '--url', SITE));
    const [address, token] = stdout.trim().split('#');
    expect(address).toBe(`${SITE}/recover`);
    await owner.recover({ token, email: 'owner@example.org', password: PASSWORD });
    expect((await owner.getMe()).member.email).toBe('owner@example.org');
  });
});

test('the log is JSON lines that hold no secret', async () => {
  const { token } = await owner.createToken({ name: 'script' });
  await script(url, token).listSessions({ search: token });
  await fetch(`${url}/api/${token}`);
  await expect.poll(() => logged, PATIENCE).toContain('"route":"unknown"');
  expect(
    logged
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ level: 'debug', method: 'GET', route: '/api/sessions', status: 200 }),
  );
  expect(logged).not.toMatch(/pd[a-z]_[\w-]{43}/);
  expect(logged).not.toContain(PASSWORD);
});

test('health, metrics and the overview report on the installation', async () => {
  expect([await script(url).health(), await script(url).readiness()]).toEqual([
    { ok: true },
    { ok: true },
  ]);
  const { runId } = await owner.createSession({ ...TINY, title: 'Waiting' });
  await owner.controlRun({ runId, action: 'run' });
  const metrics = new TextDecoder().decode(await owner.metrics());
  expect(metrics).toContain('phasedeck_runs{status="queued"} 1\n');
  expect(metrics).toMatch(/phasedeck_http_request_seconds_count\{.*route="\/api\/sessions"/);
  expect(metrics).toMatch(/^process_resident_memory_bytes \d+/m);

  const overview = ENDPOINTS.getOverview.response.parse(await owner.getOverview());
  expect(overview).toMatchObject({ workers: [], queue: [{ runId, sessionTitle: 'Waiting' }] });
  expect(overview.disk.used.find(({ title }) => title === 'Database').bytes).toBeGreaterThan(0);
});

test('the OpenAPI document describes what the routes take and answer', async () => {
  const { paths } = await script(url).openApi();
  const operations = Object.values(paths).flatMap(Object.values);
  expect(operations.map((it) => it.operationId).sort()).toEqual(Object.keys(ENDPOINTS).sort());
  expect(JSON.stringify(paths)).not.toMatch(/"\$ref":"#(?!\/components\/responses\/Refusal")/);

  const schemaOf = ({ content }) => z.fromJSONSchema(content['application/json'].schema);
  const accepts = (body) =>
    schemaOf(paths['/api/sessions'].post.requestBody).safeParse(body).success;
  expect([accepts(TINY), accepts({ titel: 'x' })]).toEqual([true, false]);
  const { id: sessionId, runId } = await owner.createSession(TINY);
  for (const name of [
    'getMe',
    'listSessions',
    'getSession',
    'getRun',
    'listLinks',
    'listMembers',
  ]) {
    const answer = await owner[name]({ sessionId, runId });
    expect(schemaOf(paths[ENDPOINTS[name].path].get.responses[200]).parse(answer)).toEqual(answer);
  }
});

test('the JSON Schema of a spec takes every preset, and no unknown key', async () => {
  const schema = z.fromJSONSchema(await script(url).specSchema());
  expect(
    PRESETS.filter(({ spec }) => !schema.safeParse(spec).success).map(({ name }) => name),
  ).toEqual([]);
  expect(schema.safeParse({ ...PRESETS[0].spec, params: { nothing: 1 } }).success).toBe(false);
});

test("a page's policy runs only scripts with a fresh nonce", () => {
  const scriptsOf = () => pagePolicy(SITE, false).match(/script-src [^;]+/)[0];
  expect(scriptsOf()).toMatch(/^script-src 'self' 'nonce-[\w+/=]{24}' 'strict-dynamic'$/);
  expect(scriptsOf()).not.toBe(scriptsOf());
});
