import { randomUUID } from 'node:crypto';
import type { ReadStream } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode, ifMissing, syncPath } from './files.ts';

/** Files on their way into or out of the store. Nothing here is kept for long. */
export const SCRATCH = 'scratch';

export const scratchKey = () => `${SCRATCH}/${randomUUID()}`;

const KEY = /^[\w-][\w.-]*(\/[\w-][\w.-]*)*\/?$/;

/** Bulk data as files under one directory. A file is either whole and on the disk, or absent. */
export class BlobStore {
  constructor(readonly root: string) {}

  path(key: string): string {
    if (!KEY.test(key)) throw new Error(`"${key}" is not a blob key`);
    return join(this.root, key);
  }

  async write(key: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    await this.move(await this.stage(content), key);
  }

  /** Writes a synced scratch file, and answers its key. */
  async stage(content: Uint8Array | AsyncIterable<Uint8Array>): Promise<string> {
    const key = scratchKey();
    const file = await fs.open(await this.prepare(key), 'wx');
    try {
      await fs.writeFile(file, content);
      await file.sync();
      return key;
    } catch (error) {
      await this.remove(key);
      throw error;
    } finally {
      await file.close();
    }
  }

  async move(from: string, to: string): Promise<void> {
    const target = await this.prepare(to);
    await fs.rename(this.path(from), target);
    await syncPath(dirname(target));
  }

  /** Gives files a second key each, without copying where hard links work. Says which existed. */
  async link(pairs: { from: string; to: string }[]): Promise<boolean[]> {
    const folders = new Set<string>();
    const linked: boolean[] = [];
    for (const { from, to } of pairs) {
      const target = this.path(to);
      if (!folders.has(dirname(target))) folders.add(dirname(await this.prepare(to)));
      try {
        await fs.link(this.path(from), target);
        linked.push(true);
      } catch (error) {
        const content = hasCode(error, 'ENOENT') ? undefined : await this.stream(from);
        if (content) await this.write(to, content);
        linked.push(content !== undefined);
      }
    }
    for (const folder of folders) await syncPath(folder);
    return linked;
  }

  read(key: string): Promise<Buffer> {
    return fs.readFile(this.path(key));
  }

  /** `undefined` if there is no such file. Once open, it survives the file's removal. */
  async stream(key: string): Promise<ReadStream | undefined> {
    return (await fs.open(this.path(key), 'r').catch(ifMissing))?.createReadStream();
  }

  /** Removes a file, or everything under a prefix. */
  remove(key: string): Promise<void> {
    return fs.rm(this.path(key), { recursive: true, force: true });
  }

  /** The names directly under a prefix that have not changed for so long. */
  async idleNames(prefix: string, milliseconds: number): Promise<string[]> {
    const names: string[] = [];
    for (const name of (await fs.readdir(this.path(prefix)).catch(ifMissing)) ?? []) {
      const stats = await fs.stat(join(this.path(prefix), name)).catch(ifMissing);
      if (stats && stats.mtimeMs <= Date.now() - milliseconds && KEY.test(name)) names.push(name);
    }
    return names;
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize } = await fs.statfs(this.root);
    return bavail * bsize;
  }

  /** Makes the key's folder, and answers the key's path. */
  private async prepare(key: string): Promise<string> {
    const path = this.path(key);
    const firstMade = await fs.mkdir(dirname(path), { recursive: true });
    for (let made = dirname(path); firstMade && made.startsWith(firstMade); made = dirname(made)) {
      await syncPath(dirname(made));
    }
    return path;
  }
}
