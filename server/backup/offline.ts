import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { InputError } from '../../domain/errors.ts';
import { readConfig, type Config } from '../config.ts';
import { openStorage } from '../storage/open.ts';
import type { Stores } from './backup.ts';

/** Guards against a mistyped --data, which would otherwise make a new, empty installation. */
export function existingInstallation(data?: string): Config {
  const config = readConfig({ data });
  if (existsSync(join(config.dataDirectory, config.databaseUrl ? 'blobs' : 'database')))
    return config;
  throw new InputError(`${config.dataDirectory} holds no installation; name one with --data`);
}

/** Opens an installation's storage without a server. */
export async function withStores<Result>(
  config: Config,
  options: Parameters<typeof openStorage>[2],
  use: (stores: Stores) => Promise<Result>,
): Promise<Result> {
  const storage = await openStorage(config, pino({ level: 'silent' }), options);
  return use(storage).finally(storage.close);
}
