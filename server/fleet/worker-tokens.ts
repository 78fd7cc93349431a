import type { IncomingHttpHeaders } from 'node:http';
import type { Access } from '../access/access.ts';
import { issueToken, sameSecret } from '../access/secrets.ts';

export function bearerIn(headers: IncomingHttpHeaders): string | undefined {
  return headers.authorization?.replace(/^Bearer /, '');
}

export class WorkerTokens {
  /** For this node's own child processes. It is never stored. */
  readonly local = issueToken('worker').token;

  constructor(private readonly access: Access) {}

  isLocal(token: unknown): boolean {
    return typeof token === 'string' && sameSecret(token, this.local);
  }

  async accepts(token: unknown): Promise<boolean> {
    return this.isLocal(token) || this.access.isWorkerToken(token);
  }
}
