import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { removeDirectory, temporaryDirectory } from './data-directory.ts';
import { freePort, Program, serveProcess, workerProcess } from './processes.ts';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
/** PostgreSQL refuses to run as root. */
const NOBODY = { uid: 65534, gid: 65534 };

/** Debian keeps PostgreSQL's programs off the PATH. `npm test` installs them. */
function postgresProgram(name) {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const paths = versions.map((version) => `${DEBIAN_POSTGRES}/${version}/bin/${name}`);
  return paths.findLast((path) => existsSync(path)) ?? name;
}

export async function startPostgres() {
  const [directory, port] = [temporaryDirectory(), await freePort()];
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(directory, NOBODY.uid, NOBODY.gid);
  const options = { cwd: directory, env: { ...process.env, LC_ALL: 'C' }, ...(isRoot && NOBODY) };
  const data = ['-D', `${directory}/data`];
  const setUp = ['-U', 'phasedeck', '--auth=trust', '--encoding=UTF8', '--no-sync'];
  execFileSync(postgresProgram('initdb'), [...data, ...setUp], options);
  const address = ['-h', '127.0.0.1', '-p', `${port}`, '-k', ''];
  const program = new Program(
    postgresProgram('postgres'),
    [...data, ...address],
    'ready to accept',
    options,
  );
  await program.start();
  return {
    url: `postgres://phasedeck@127.0.0.1:${port}/postgres`,
    start: () => program.start(),
    /** As in a crash: no checkpoint, and no goodbye to its clients. */
    stop: () => program.stop('SIGQUIT'),
    close: () => program.stop('SIGQUIT').then(() => removeDirectory(directory)),
  };
}

/** It keeps nothing, so each start is empty. */
async function startRedis() {
  const [cwd, port] = [temporaryDirectory(), await freePort()];
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--appendonly', 'no'];
  const program = new Program('redis-server', args, 'Ready to accept', { cwd });
  await program.start();
  const close = () => program.stop().then(() => removeDirectory(cwd));
  return Object.assign(program, { url: `redis://127.0.0.1:${port}`, close });
}

/** Two web nodes with one worker each, all separate processes. */
export async function startCluster({ pages = false, workerEnv = {} } = {}) {
  const parts: { close(): unknown }[] = [];
  const close = async () => {
    for (const part of parts.splice(0).reverse()) await part.close();
  };
  const own = (program) => (parts.push({ close: () => program.stop() }), program);
  try {
    const data = temporaryDirectory();
    parts.push({ close: () => removeDirectory(data) });
    const postgres = await startPostgres();
    parts.push(postgres);
    const redis = await startRedis();
    parts.push(redis);

    const env = { DATABASE_URL: postgres.url, REDIS_URL: redis.url };
    const args = ['--slots', '0', ...(pages ? [] : ['--no-pages'])];
    const node = async () => own(await serveProcess(data, { env, args }));
    const nodes = [await node(), await node()];
    await Promise.all(nodes.map((it) => it.start()));
    const made = await nodes[0].api('POST', '/api/admin/worker-tokens', { name: 'Tests' });
    const addWorker = (url, options?) => own(workerProcess(url, made.body.token, options));
    const workers = nodes.map(({ url }) => addWorker(url, { env: workerEnv }));
    await Promise.all(workers.map((it) => it.start()));
    return { postgres, redis, nodes, workers, addWorker, close };
  } catch (error) {
    await close();
    throw error;
  }
}
