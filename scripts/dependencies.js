import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runOrExit, say } from './shell.js';

function readJson(...path) {
  try {
    return JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));
  } catch {
    return undefined;
  }
}

/** On an older Node, the tools would fail with errors that do not say so. */
export function requireNode() {
  const least = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  say(`Node ${least} or later is needed, and this is ${process.versions.node}`);
  process.exit(1);
}

/** Installs the packages unless each direct one is there in its locked version. */
export function ensureDependencies() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json')?.packages;
  const isInstalled = (name) => {
    const version = readJson('node_modules', name, 'package.json')?.version;
    return version && (!locked || version === locked[`node_modules/${name}`]?.version);
  };
  if (Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  say('installing packages');
  // No dependency needs its install script, and ours would only start this set-up again.
  const args = ['ci', '--include=dev', '--ignore-scripts'];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) runOrExit(process.execPath, [npm, ...args]);
  else runOrExit('npm', args);
}
