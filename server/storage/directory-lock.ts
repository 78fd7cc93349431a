import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../domain/errors.ts';
import { hasCode, ifMissing } from './files.ts';

const HOLDER_SUFFIX = '.holder';
const MAX_SOCKET_PATH_BYTES = 100;

/**
 * Locks a directory until `release` is called or the process ends, however it ends.
 *
 * Each contender listens on a socket of its own in the directory, and then calls all the others.
 * Unlike a process id, a socket cannot be mistaken for a later process, and it answers across
 * containers. Of two that start together, at most one finds itself alone.
 */
export async function lockDirectory(directory: string, purpose: string) {
  const folder = join(directory, 'lock');
  const name = randomBytes(6).toString('hex');
  const server = createServer((socket) => socket.destroy()).unref();
  const release = async () => {
    server.close();
    await removeEntry(folder, name);
  };

  await mkdir(folder, { recursive: true });
  const holder = `process ${process.pid} on ${hostname()} (${purpose})`;
  await writeFile(join(folder, name + HOLDER_SUFFIX), holder);
  const isShort = Buffer.byteLength(join(folder, name)) <= MAX_SOCKET_PATH_BYTES;
  const shortcut = isShort ? folder : `/tmp/phasedeck-${name}`;
  if (!isShort) await symlink(folder, shortcut);
  try {
    await once(server.listen(join(shortcut, name)), 'listening');
    for (const other of await readdir(folder)) {
      if (other === name || other.endsWith(HOLDER_SUFFIX)) continue;
      if (await answers(join(shortcut, other))) throw await inUse(directory, join(folder, other));
      await removeEntry(folder, other);
    }
    return { release };
  } catch (error) {
    await release();
    throw error;
  } finally {
    if (!isShort) await rm(shortcut);
  }
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !hasCode(error, 'ECONNREFUSED', 'ENOENT', 'ENOTSOCK');
  } finally {
    socket.destroy();
  }
}

async function inUse(directory: string, entry: string): Promise<InputError> {
  const holder = await readFile(entry + HOLDER_SUFFIX, 'utf8').catch(ifMissing);
  return new InputError(
    `the data directory ${directory} is already in use by ${holder ?? 'another process'}; ` +
      'stop that one, or choose another directory with --data',
  );
}

async function removeEntry(folder: string, name: string): Promise<void> {
  await rm(join(folder, name), { force: true });
  await rm(join(folder, name + HOLDER_SUFFIX), { force: true });
}
