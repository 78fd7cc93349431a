// The scripts are plain JavaScript with no dependencies, since they run before any is installed.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist', 'cli', 'main.js');

const DRIVER_CHATTER = /^Warning: (maxDynamic|Couldn't load Vulkan)|^\s+at .*third_party\/dawn/;

export function say(message) {
  console.error(`phasedeck: ${message}`);
}

export function isOnPath(command) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => existsSync(join(folder, command)));
}

export function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0;
}

/** Runs a set-up step, and ends the script if it fails. Its output goes to stderr. */
export function runOrExit(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  say(`"${[command, ...args].join(' ')}" failed`);
  process.exit(status ?? 1);
}

/** Runs Node as the script's last act, without the lines that Dawn prints for every device. */
export function finishWithNode(args) {
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ['inherit', 'inherit', 'pipe'] });
  createInterface(child.stderr).on(
    'line',
    (line) => DRIVER_CHATTER.test(line) || console.error(line),
  );
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  // A leftover grandchild could hold the pipe open, so wait only briefly for the last lines.
  child.on('exit', (status) => setTimeout(() => process.exit(status ?? 1), 200));
}
