import { setTimeout as delay } from 'node:timers/promises';
import { InputError } from '../../domain/errors.ts';
import type { FileRef } from '../../domain/spec/values.ts';
import {
  WORKER_FILES_PATH,
  type RunSource,
  type WorkerSettings,
} from '../../domain/worker-protocol.ts';
import type { RunRecord } from '../run/replay.ts';

const ATTEMPTS = 3;

export class DiskFull extends Error {
  override name = 'DiskFull';
}

/** The server could not be reached, or has taken the run away. Another try may well succeed. */
export class ServerUnavailable extends Error {
  override name = 'ServerUnavailable';
}

/** The server's blob store, as far as a worker may reach it. */
export class ServerFiles {
  constructor(private readonly settings: WorkerSettings) {}

  get headers(): Record<string, string> {
    return { authorization: `Bearer ${this.settings.token}` };
  }

  async isTokenRefused(): Promise<boolean> {
    const response = await this.fetch('').catch(() => undefined);
    await response?.arrayBuffer();
    return response?.status === 401;
  }

  /** Answers the name by which a message refers to the file. */
  async upload(purpose: 'snapshot' | 'result', bytes: Uint8Array): Promise<string> {
    const response = await this.request(purpose, { method: 'POST', body: bytes as BodyInit });
    return Buffer.from(response!).toString();
  }

  readonly readFile = async ({ sha256, name }: FileRef): Promise<Uint8Array> => {
    const bytes = await this.request(`uploads/${sha256}`);
    if (!bytes) throw new InputError(`the file "${name}" is missing from the server`);
    return bytes;
  };

  /**
   * The run as `replayTo` takes it, with its checkpoints up to `step` fetched as needed. `tried`
   * gathers their steps in that order.
   */
  recordOf(source: RunSource, step: number, tried: number[] = []): RunRecord {
    const request = this.request.bind(this);
    async function* checkpoints() {
      for (const checkpoint of source.checkpoints.filter((it) => it.step <= step)) {
        // It may have been thinned out since the list was made.
        const bytes = await request(checkpoint.key);
        if (!bytes) continue;
        tried.push(checkpoint.step);
        yield bytes;
      }
    }
    return { spec: source.initialSpec, edits: source.edits, checkpoints };
  }

  private fetch(path: string, init?: RequestInit): Promise<Response> {
    const url = new URL(`${WORKER_FILES_PATH}/${path}`, this.settings.server);
    return fetch(url, { ...init, headers: this.headers, redirect: 'error' });
  }

  /** `undefined` if there is no such file. */
  private async request(path: string, init?: RequestInit): Promise<Uint8Array | undefined> {
    for (let attempt = 1; ; attempt++) {
      const { status, body } = await this.fetch(path, init)
        .then(async (response) => ({ status: response.status, body: await response.arrayBuffer() }))
        .catch(() => ({ status: 0, body: new ArrayBuffer(0) }));
      if (status === 200) return new Uint8Array(body);
      if (status === 404 && !init) return undefined;
      if (status === 507) throw new DiskFull(JSON.parse(Buffer.from(body).toString()).message);
      if (status === 413) throw new Error('a proxy refused a checkpoint or export as too large');
      if (attempt === ATTEMPTS) {
        throw new ServerUnavailable(`a file transfer failed (${status || 'no answer'})`);
      }
      await delay(500 * attempt);
    }
  }
}
