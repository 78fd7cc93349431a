import { existsSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch-folder.ts';

const folder = scratchFolder();
const script = (name) => JSON.stringify(new URL(`../../scripts/${name}`, import.meta.url).href);

/** Stand-ins. Like apt, this one installs nothing if it lacks one of the packages. */
const APT = `echo "$DEBIAN_FRONTEND $*" >> "$PATH/log"
for word; do [ "$word" != "$LACKING" ] || exit 100; done
for word; do case $word in redis-server | admesh) : > "$PATH/$word" ;; esac; done`;
const SUDO = 'shift; [ "$1" = true ] || { echo sudo >> "$PATH/log"; exec "$@"; }';
const SUDO_WITH_PASSWORD = 'exit 1';

/** Asks for Redis and ADMesh, with nothing on the PATH but `programs`. */
async function setUp(uid, programs, lacking = '') {
  const path = mkdtempSync(join(folder, 'bin-'));
  symlinkSync('/usr/bin/env', join(path, 'env'));
  for (const [name, text] of Object.entries(programs)) {
    writeFileSync(join(path, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  const code = `process.getuid = () => ${uid};
    import(${script('system-packages.js')}).then((it) => it.ensureSystemPackages(['redis', 'admesh']))`;
  const env = { PATH: path, LACKING: lacking };
  const { status, stderr } = await execute(process.execPath, '-e', code, env);
  expect(status).toBe(0);
  const log = existsSync(join(path, 'log')) ? readFileSync(join(path, 'log'), 'utf8') : '';
  const installed = ['redis-server', 'admesh'].filter((name) => existsSync(join(path, name)));
  return { stderr, log, installed };
}

describe.runIf(process.platform === 'linux')('missing system packages', () => {
  test.each([
    ['by root', 0, /^noninteractive .* update\nnoninteractive .* install -y .*admesh\n$/],
    ['through sudo', 1000, /^sudo\nnoninteractive .* update\nsudo\nnoninteractive .* install /],
  ])('are installed %s', async (_, uid, calls) => {
    const { stderr, log, installed } = await setUp(uid, { 'apt-get': APT, sudo: SUDO });
    expect(installed).toEqual(['redis-server', 'admesh']);
    expect(log).toMatch(calls);
    expect(stderr).not.toMatch(/without/);
  });

  test('that apt lacks are named, and the others installed', async () => {
    const { stderr, installed } = await setUp(0, { 'apt-get': APT }, 'admesh');
    expect(installed).toEqual(['redis-server']);
    expect(stderr).toMatch(/could not install ADMesh.*install admesh\n.*going on without ADMesh;/s);
  });

  test.each([
    [
      { 'apt-get': APT, sudo: SUDO_WITH_PASSWORD },
      /needs root.*&& sudo apt-get install redis-server admesh/s,
    ],
    [{ 'apt-get': APT }, /needs root.*run as root:.*&& apt-get install redis-server admesh/s],
    [{ sudo: SUDO }, /has no apt.*redis-server admesh/],
  ])('that may not be installed get the reason and the remedy (%#)', async (programs, advice) => {
    const { stderr, log } = await setUp(1000, programs);
    expect(log).toBe('');
    expect(stderr).toMatch(advice);
    expect(stderr).toMatch(/going on without Redis, ADMesh/);
  });
});

test('an old Node is refused by its version', async () => {
  const code = `Object.defineProperty(process.versions, 'node', { value: '20.9.0' });
    import(${script('dependencies.js')}).then((it) => it.requireNode())`;
  expect(await execute(process.execPath, '-e', code)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/or later is needed, and this is 20\.9\.0/),
  });
});
