// What each npm script sets up, and then runs. package.json starts it with `exec`, because the
// shell in between would die of a SIGTERM that npm passes on, and leave the server running.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { ensureBuilt } from './compile.js';
import { ensureDependencies, requireNode } from './dependencies.js';
import { CLI, finishWithNode } from './shell.js';
import { ensureSystemPackages, isMet } from './system-packages.js';

const [task, ...args] = process.argv.slice(2);
const ADAPTERS = ['mesa', 'vulkan', 'chromium'];

function hasGpu() {
  return spawnSync(process.execPath, [CLI, 'doctor'], { encoding: 'utf8' }).stdout.includes(
    '(hardware',
  );
}

const TASKS = {
  build: ensureBuilt,

  async start() {
    ensureBuilt();
    if (!isMet('mesa') && !hasGpu()) ensureSystemPackages(['mesa', 'vulkan']);
    // In this very process, so that signals and the directory lock concern the server itself.
    process.argv = [
      process.execPath,
      CLI,
      'serve',
      ...(args[0] === 'serve' ? args.slice(1) : args),
    ];
    await import(pathToFileURL(CLI).href);
  },

  dev() {
    ensureSystemPackages(['mesa']);
    finishWithNode(['--import', 'tsx', 'cli/main.ts', 'serve', '--dev', ...args]);
  },

  test() {
    ensureSystemPackages([...ADAPTERS, 'postgres', 'redis', 'numpy', 'admesh']);
    ensureBuilt();
    finishWithNode(['node_modules/vitest/vitest.mjs', 'run', ...args]);
  },

  validate() {
    ensureSystemPackages([...ADAPTERS, 'admesh', 'vtk']);
    ensureBuilt();
    finishWithNode(['--import', 'tsx', 'validation/main.ts', ...args]);
  },

  gallery() {
    ensureSystemPackages(ADAPTERS);
    ensureBuilt();
    finishWithNode(['--import', 'tsx', 'scripts/gallery.ts', ...args]);
  },

  bench() {
    ensureSystemPackages([...ADAPTERS, 'scipy']);
    ensureBuilt();
    finishWithNode(['--import', 'tsx', 'bench/main.ts', ...args]);
  },
};

requireNode();
ensureDependencies();
await TASKS[task]();
