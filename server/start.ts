import { once } from 'node:events';
import { createServer, type RequestListener, type Server as HttpServer } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { InputError, messageOf } from '../domain/errors.ts';
import { WORKER_FILES_PATH, WORKER_SOCKET_PATH } from '../domain/worker-protocol.ts';
import { createAccess } from './access/access.ts';
import { Chores } from './chores.ts';
import { Bus } from './cluster/bus.ts';
import type { Config } from './config.ts';
import { releaseLapsedClaims } from './fleet/claims.ts';
import { Fleet } from './fleet/fleet.ts';
import { WorkerGateway } from './fleet/gateway.ts';
import { WorkerPool, type WorkerProgram } from './fleet/pool.ts';
import { Tasks } from './fleet/tasks.ts';
import { serveTransfer } from './fleet/transfers.ts';
import { WorkerTokens } from './fleet/worker-tokens.ts';
import { createRequestListener } from './http/listener.ts';
import { createLog } from './log.ts';
import { startPages, type Pages } from './pages.ts';
import { Rooms } from './rooms/rooms.ts';
import type { Services } from './services.ts';
import { hasCode } from './storage/files.ts';
import { removeLeftovers, scheduleHousekeeping } from './storage/housekeeping.ts';
import { openStorage } from './storage/open.ts';

interface ServerOptions {
  config: Config;
  /** Without one, only other machines run simulations. */
  workerProgram?: WorkerProgram | Promise<WorkerProgram>;
  pages: 'built' | 'development' | 'none';
}

interface RunningServer {
  /** Where this machine reaches it. */
  url: string;
  services: Services;
  /** Lets running runs checkpoint. They resume at the next start. */
  close(): Promise<void>;
}

/** Starts a web node. If any part fails to start, those before it are closed again. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const undo: (() => unknown)[] = [];
  const close = async () => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    return { ...(await start(options, (step) => undo.push(step))), close };
  } catch (error) {
    await close();
    throw error;
  }
}

type OnClose = (step: () => unknown) => void;

async function start({ config, workerProgram, pages: mode }: ServerOptions, onClose: OnClose) {
  const log = createLog(config.logLevel);
  const isAlone = !config.redisUrl;
  const purpose = `phasedeck serve, port ${config.port}`;
  const storage = await openStorage(config, log, { purpose, exclusive: isAlone });
  onClose(() => storage.close());
  const { db, blobs } = storage;
  const access = await createAccess({ ...config, db });
  const development = mode === 'development';
  const pages = mode === 'none' ? undefined : await startPages({ development });
  onClose(() => pages?.close());

  let isReady = false;
  const chores = new Chores(log);
  const workerTokens = new WorkerTokens(access);
  // The remaining parts each need the others, so they are added to the same object.
  const base = { config, log, db, blobs, access, workerTokens, chores, bus: new Bus() };
  const services = { ...base, isReady: () => isReady } as Services;
  const http = createHttpServer(services, () => listener, pages);
  services.rooms = new Rooms(services, http);
  services.fleet = new Fleet(services);
  services.tasks = new Tasks(services);
  const gateway = new WorkerGateway(services, http);
  const listener = createRequestListener(services, pages?.handle, { development });
  onClose(async () => {
    http.close();
    gateway.close();
    services.rooms.close();
    http.closeAllConnections();
    await chores.stop();
  });

  if (isAlone) {
    await releaseLapsedClaims(services, { all: true });
    await removeLeftovers(services, 0);
  } else {
    const { joinCluster } = await import('./cluster/join.ts');
    onClose(await joinCluster(services));
  }
  relayAccessChanges(services, gateway);
  scheduleHousekeeping(services, storage, chores);
  const url = await listen(http, config);

  if (workerProgram && config.slots > 0) {
    const { slots } = config;
    const settings = { server: url, token: workerTokens.local };
    const pool = new WorkerPool({ ...settings, program: await workerProgram, slots, log });
    gateway.onLocalWorkerLost = (pid) => pool.retire(pid);
    onClose(() => pool.close());
    // The site is of use even so: past results can be read, and other machines can join.
    await pool.firstJoin.catch((error) => log.error(`no worker could start: ${messageOf(error)}`));
  }
  isReady = true;
  onClose(() => (isReady = false));
  return { url, services };
}

function createHttpServer(services: Services, site: () => RequestListener, pages?: Pages) {
  const http = createServer((request, response) => {
    if (!request.url?.startsWith(WORKER_FILES_PATH)) site()(request, response);
    else void serveTransfer(services, request, response);
  });
  // Longer than clients and proxies keep an idle connection, so they never reuse a closing one.
  http.keepAliveTimeout = 75_000;
  // Node's five minutes would cut off a large upload or checkpoint on a slow line.
  http.requestTimeout = 60 * 60_000;
  http.on('upgrade', (request, socket, head) => {
    if (['/socket.io/', `${WORKER_SOCKET_PATH}/`].some((it) => request.url?.startsWith(it))) return;
    if (pages) pages.upgrade(request, socket, head);
    else socket.destroy();
  });
  return http;
}

function relayAccessChanges({ access, bus, chores }: Services, gateway: WorkerGateway): void {
  const checkWorkers = () => chores.run("check workers' tokens", () => gateway.dismissRevoked());
  access.onChange(() => {
    bus.tellOthers('access-changed', null);
    void checkWorkers();
  });
  bus.on('access-changed', () => {
    void chores.run('check open sockets', () => access.recheck());
    void checkWorkers();
  });
}

async function listen(http: HttpServer, { host, port }: Config): Promise<string> {
  try {
    await once(http.listen(port, host), 'listening');
  } catch (error) {
    const cause = hasCode(error, 'EADDRINUSE') ? 'it is already in use' : messageOf(error);
    throw new InputError(`cannot listen on ${host} port ${port}: ${cause}; see --port and --host`);
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  const name = isIPv6(reachable) ? `[${reachable}]` : reachable;
  return `http://${name}:${(http.address() as AddressInfo).port}`;
}
