import { readConfig } from '../../server/config.ts';
import { startServer } from '../../server/start.ts';
import { freshDataDirectory, removeDirectory } from './data-directory.ts';

export const ADMIN_TOKEN = 'test-admin-token';

/** The built worker, which `npm test` brings up to date first. */
const WORKER_MODULE = new URL('../../dist/gpu-workers/worker/main.js', import.meta.url);

/** At a lower priority, a worker would starve beside other test files. */
export const WORKER_ENV = { PHASEDECK_WORKER_NICE: '0' };

/** Calls a route as the admin, unless another token is given. `body` is JSON if the answer is. */
export function apiAt(url: string) {
  return async (method: string, path: string, body?: unknown, token = ADMIN_TOKEN) => {
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const isJson = response.headers.get('content-type')?.includes('json');
    const answer = isJson ? await response.json() : Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: response.headers, body: answer };
  };
}

/**
 * A web node in this process, on a free loopback port, with real worker processes. `env` holds
 * its settings. A `data` directory that is passed in is kept when it closes. `execArgv` is for
 * the workers.
 */
export async function startTestServer({
  slots = 2,
  pages = false,
  env = {},
  data = '',
  execArgv = [] as string[],
} = {}) {
  const directory = data || (await freshDataDirectory());
  const settings = {
    PHASEDECK_ADMIN_TOKEN: ADMIN_TOKEN,
    PHASEDECK_LOG_LEVEL: process.env.PHASEDECK_LOG_LEVEL ?? 'error',
    ...env,
  };
  const { url, services, close } = await startServer({
    config: readConfig({ port: 0, slots, data: directory }, settings),
    workerProgram: { module: WORKER_MODULE, execArgv, env: { ...process.env, ...WORKER_ENV } },
    pages: pages ? 'built' : 'none',
  });
  return {
    url,
    services,
    adminToken: ADMIN_TOKEN,
    api: apiAt(url),
    close: () => close().finally(() => data || removeDirectory(directory)),
  };
}
