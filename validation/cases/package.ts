import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { createClient, waitUntilIdle } from '../../client/index.ts';
import type { ValidationCase } from '../check.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const STEPS = 50;

// What npm tells its scripts about this checkout must not leak into another project.
const env = { ...process.env };
for (const name of Object.keys(env)) {
  if (/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)) delete env[name];
}

const run = (cwd: string, command: string, ...args: string[]) =>
  promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 });

/** Installs the package in an empty project, and uses it there as a stranger would. */
async function install(title: string, source: (folder: string) => Promise<string>) {
  const folder = await mkdtemp(join(tmpdir(), 'phasedeck-install-'));
  try {
    await writeFile(join(folder, 'package.json'), '{ "private": true }');
    await run(folder, 'npm', 'install', await source(folder));
    const installedAt = Date.now();
    await run(
      folder,
      'npx',
      'phasedeck',
      'run',
      'swirl-droplet',
      '--steps',
      `${STEPS}`,
      '--out',
      'out',
    );
    const summary = JSON.parse(await readFile(join(folder, 'out', 'summary.json'), 'utf8')) as {
      steps: number;
    };
    await run(
      folder,
      'node',
      '--input-type=module',
      '-e',
      "import { createClient } from 'phasedeck/client'",
    );
    const served = await serve(folder);
    const written = await changedSince(join(folder, 'node_modules'), installedAt);
    const row = (quantity: string, ours: number, expected: number) => ({
      case: title,
      quantity,
      ours,
      expected,
    });
    return {
      checks: [
        row('steps taken by `npx phasedeck run`', summary.steps, STEPS),
        row('pages, scripts and pictures that fail to load', served.failedLoads, 0),
        row('steps taken under `npx phasedeck serve`', served.step, STEPS),
        row('files written inside node_modules', written, 0),
      ],
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function serve(cwd: string) {
  const token = randomUUID();
  const server = spawn('npx', ['phasedeck', 'serve', '--port', '0'], {
    cwd,
    env: { ...env, PHASEDECK_ADMIN_TOKEN: token },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  const closed = once(server, 'close');
  try {
    for await (const line of createInterface(server.stdout)) {
      const url = /http:\/\/[\w.]+:\d+/.exec(line)?.[0];
      if (url) return await visit(url, token);
    }
    throw new Error('the server printed no URL');
  } finally {
    server.stdout.resume();
    if (server.pid && server.exitCode === null) process.kill(-server.pid, 'SIGTERM');
    await closed;
  }
}

async function visit(url: string, token: string) {
  const client = createClient({ url, token });
  const { id, runId } = await client.createSession({ preset: 'swirl-droplet' });
  const pages = ['/', `/s/${id}`];
  const html = await Promise.all(pages.map(async (path) => (await fetch(url + path)).text()));
  const assets = html.join().match(/\/_next\/static\/[^"\\]+/g) ?? ['/_next/static/missing'];
  const paths = new Set([...pages, ...assets, '/presets/swirl-droplet.webp']);
  const loads = await Promise.all([...paths].map(async (path) => (await fetch(url + path)).ok));
  await client.controlRun({ runId, action: 'run', untilStep: STEPS });
  const { step } = await waitUntilIdle(client, runId);
  return { failedLoads: loads.filter((ok) => !ok).length, step };
}

async function changedSince(folder: string, time: number): Promise<number> {
  let count = 0;
  for (const entry of await readdir(folder, { recursive: true })) {
    if ((await stat(join(folder, entry))).mtimeMs > time) count++;
  }
  return count;
}

async function tarball(folder: string): Promise<string> {
  const { stdout } = await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, stdout.trim().split('\n').at(-1) ?? '');
}

export default [
  { name: 'package/tarball', run: () => install('Installed from `npm pack`', tarball) },
  {
    name: 'package/git',
    run: () =>
      install(
        'Installed from a git URL',
        async () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
      ),
  },
] satisfies ValidationCase[];
