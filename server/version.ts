import { existsSync, readFileSync } from 'node:fs';

/** The source is one folder below package.json, and its build two. */
const manifest = ['../package.json', '../../package.json']
  .map((path) => new URL(path, import.meta.url))
  .find((url) => existsSync(url))!;

export const VERSION = (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
