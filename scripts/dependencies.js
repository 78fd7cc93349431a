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
