import { isDeepStrictEqual } from 'node:util';
import { HttpError } from '../http/errors.ts';
import type { Grant, Principal } from './principal.ts';

/** In case word of a change on another web node is lost. */
const RECHECK_MS = 30_000;

/** A socket's standing permission to be in a session. */
export interface Watch {
  /** Stays current as the holder's role or name changes. */
  readonly grant: Grant;
  stop(): void;
}

export interface WatchListener {
  onEnded(reason: string): void;
  /** The holder's role or name is now different. */
  onChanged?(grant: Grant): void;
}

type Check = () => Promise<{ principal: Principal; grant: Grant }>;

function firstExpiry({ expiresAt, links }: Principal): number {
  const times = [expiresAt, ...links.map((link) => link.expiresAt)];
  return Math.min(...times.map((time) => time?.getTime() ?? Infinity));
}

/** Checks the credentials of open sockets again: when rights change, and when they run out. */
export class Watches {
  private readonly rechecks = new Set<() => Promise<void>>();
  private changes = 0;

  async open(check: Check, listener: WatchListener): Promise<Watch> {
    const changesBefore = this.changes;
    let current = await check();
    if (changesBefore !== this.changes) return this.open(check, listener);

    let timer: NodeJS.Timeout | undefined;
    let latest = 0;
    const stop = () => {
      clearTimeout(timer);
      this.rechecks.delete(recheck);
    };
    const schedule = () => {
      const wait = Math.min(RECHECK_MS, firstExpiry(current.principal) - Date.now());
      clearTimeout(timer);
      timer = setTimeout(recheck, Math.max(wait, 10)).unref();
    };
    const recheck = async () => {
      const turn = ++latest;
      const outcome = await check().catch((error: unknown) => ({ error }));
      if (!this.rechecks.has(recheck)) return;
      if ('grant' in outcome) {
        if (turn !== latest) return;
        const changed = !isDeepStrictEqual(current.grant, outcome.grant);
        current = outcome;
        if (changed) listener.onChanged?.(outcome.grant);
        return schedule();
      }
      // A database that is down ends only what has run out meanwhile.
      const refused = outcome.error instanceof HttpError;
      if (!refused && firstExpiry(current.principal) > Date.now()) return schedule();
      stop();
      listener.onEnded('your access to this session has ended');
    };

    this.rechecks.add(recheck);
    schedule();
    return {
      get grant() {
        return current.grant;
      },
      stop,
    };
  }

  async recheck(): Promise<void> {
    this.changes++;
    await Promise.all([...this.rechecks].map((recheck) => recheck()));
  }
}
