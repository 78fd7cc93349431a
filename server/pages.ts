import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';

/** The source is one folder below the package's root, and its build two. */
const ROOT = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '..' : '../..', import.meta.url),
);

export interface Pages {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Development's hot-reload socket. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): Promise<void>;
}

export async function startPages({ development }: { development: boolean }): Promise<Pages> {
  const build = join(ROOT, process.env.PHASEDECK_NEXT_DIR || '.next');
  if (!development && !existsSync(join(build, 'BUILD_ID'))) {
    throw new Error(`the pages have not been built in ${build}; run \`npm run build\``);
  }
  process.env.NEXT_TELEMETRY_DISABLED = '1';
  const { default: next } = await import('next');
  // Next listens for upgrades on the server it is given, and must not see those of our sockets.
  const httpServer = createServer();
  const app = next({ dev: development, dir: ROOT, httpServer, quiet: !development });
  await app.prepare();
  return {
    handle: app.getRequestHandler(),
    upgrade(request, socket, head) {
      if (!development || !httpServer.emit('upgrade', request, socket, head)) socket.destroy();
    },
    close: () => app.close(),
  };
}
